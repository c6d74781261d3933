#include "check/lapack_host.hpp"

#include <dlfcn.h>
#include <link.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cfenv>
#include <filesystem>
#include <iostream>

#include "gepp/io/protocol.hpp"

namespace gepp::cli {
namespace {

/// Sizes go in as 64 bits, which a 32-bit routine reads correctly on a little-endian machine.
using Getrf = void (*)(const std::int64_t* m, const std::int64_t* n, void* a,
                       const std::int64_t* lda, void* ipiv, void* info);
static_assert(std::endian::native == std::endian::little);

constexpr std::int32_t integer_guard = 0x5A5A5A5A;
constexpr Index guard_length = 64;
constexpr Index extra_rows = 3;

/// The usual manglings of a routine's name.
std::vector<std::string> symbol_names(std::string name) {
  std::vector<std::string> names{name + "_", name + "_64_",         name + "64_",
                                 name,       "scipy_" + name + "_", "scipy_" + name + "_64_"};
  for (char& c : name) c = static_cast<char>(std::toupper(c));
  names.push_back(name);
  return names;
}

std::string file_of(void* symbol) {
  Dl_info info{};
  if (symbol == nullptr || dladdr(symbol, &info) == 0) return {};
  std::error_code ignored;
  return printable(std::filesystem::weakly_canonical(info.dli_fname, ignored).string());
}

struct Routine {
  Getrf getrf = nullptr;
  std::string symbol;
  /// The file that supplies i?amax, if the library or anything it needs has one.
  std::string amax_file;
  /// A file that the library only depends on, and that has the routine.
  std::string elsewhere;
  std::fenv_t modes{};
};

Routine find_routine(void* library, char letter) {
  link_map* own = nullptr;
  dlinfo(library, RTLD_DI_LINKMAP, static_cast<void*>(&own));
  Routine routine;
  const auto searches = symbol_names(fmt::format("i{}amax", letter));
  const auto factors = symbol_names(fmt::format("{}getrf", letter));
  for (std::size_t k = 0; k < factors.size() && routine.getrf == nullptr; ++k) {
    void* symbol = dlsym(library, factors[k].c_str());
    if (symbol == nullptr) continue;
    if (file_of(symbol) != file_of(own->l_ld)) {
      routine.elsewhere = file_of(symbol);
      continue;
    }
    void* preloaded = dlsym(RTLD_DEFAULT, searches[k].c_str());
    routine = {reinterpret_cast<Getrf>(symbol), factors[k],
               file_of(preloaded != nullptr ? preloaded : dlsym(library, searches[k].c_str())), ""};
  }
  std::fegetenv(&routine.modes);
  return routine;
}

/// A matrix with spare rows, inside a larger array. The guards are large and all different, so
/// that a search which reads one chooses it, and a swap of two shows.
template <class Scalar>
class GuardedMatrix {
 public:
  explicit GuardedMatrix(const Matrix<ComplexDouble>& a)
      : rows_(a.rows()), cols_(a.cols()), cells_((cols_ + 2) * stride() + 2 * guard_length) {
    for (Index at = 0; at < std::ssize(cells_); ++at) cells_[at] = guard(at);
    if constexpr (is_complex<Scalar>) {
      inside() = a.cast<Scalar>();
    } else {
      inside() = a.real().cast<Scalar>();
    }
  }

  [[nodiscard]] Index stride() const { return rows_ + extra_rows; }
  auto inside() {
    return Eigen::Map<Matrix<Scalar>, 0, Eigen::OuterStride<>>(&cells_[start()], rows_, cols_,
                                                               stride());
  }

  /// Where a guard has changed, or nothing.
  [[nodiscard]] std::string damage() const {
    for (Index at = 0; at < std::ssize(cells_); ++at) {
      const Index offset = at - start();
      const bool is_inside = offset >= 0 && offset % stride() < rows_ && offset / stride() < cols_;
      if (is_inside || cells_[at] == guard(at)) continue;
      if (offset < 0) return "it wrote before the start of the matrix";
      return fmt::format("it wrote to A({}, {}), outside the {} x {} matrix (lda was {})",
                         offset % stride() + 1, offset / stride() + 1, rows_, cols_, stride());
    }
    return {};
  }

 private:
  [[nodiscard]] Index start() const { return guard_length + stride(); }
  static Scalar guard(Index at) { return Scalar(1e9F + 1024 * static_cast<float>(at % 4093)); }

  Index rows_;
  Index cols_;
  std::vector<Scalar> cells_;
};

/// The library runs in the floating-point modes that it set as it loaded, and our own conversions
/// in the default ones.
template <class Scalar>
Reply call_getrf(const Routine& routine, const Case& given, Json& remarks) {
  std::fesetenv(FE_DFL_ENV);
  const std::int64_t m = given.a.rows();
  const std::int64_t n = given.a.cols();
  const Index steps = std::min(m, n);
  GuardedMatrix<Scalar> a(given.a);
  const std::int64_t lda = a.stride();
  std::vector<std::int32_t> ipiv(2 * std::max(m, n) + 2 * guard_length, integer_guard);
  alignas(8) std::array<std::int32_t, 2> info{integer_guard, integer_guard};
  std::fesetenv(&routine.modes);
  routine.getrf(&m, &n, a.inside().data(), &lda, &ipiv[guard_length], info.data());
  std::fesetenv(FE_DFL_ENV);

  // The routine shows the width of its integers by how much of info it sets.
  const bool set_info = info[0] != integer_guard;
  const Index words = (set_info ? info[1] != integer_guard : ipiv[guard_length + 1] == 0) ? 2 : 1;
  const auto integer_at = [words](const std::int32_t* first) {
    return words == 1 ? std::int64_t{*first}
                      : std::bit_cast<std::int64_t>(std::array{first[0], first[1]});
  };
  Reply reply{{}, false, a.inside().template cast<ComplexDouble>(), integer_at(info.data())};
  std::string damage = a.damage();
  for (Index at = 0; at < std::ssize(ipiv); ++at) {
    const Index k = (at - guard_length + guard_length * words) / words - guard_length;
    if (k >= 0 && k < steps) {
      if ((at - guard_length) % words == 0) reply.pivots.push_back(integer_at(&ipiv[at]) - 1);
    } else if (ipiv[at] != integer_guard && damage.empty()) {
      damage = fmt::format("it wrote to ipiv({}), outside 1 to min(m, n) = {}", k + 1, steps);
    }
  }
  remarks["integer_bits"] = 32 * words;
  if (!damage.empty()) remarks["wrote_outside"] = damage;
  return reply;
}

std::string answer(const Request& request, const std::array<Routine, 4>& routines) {
  const auto type = static_cast<int>(request.given.type);
  const Routine& routine = routines[type];
  if (routine.getrf == nullptr) return Json{{"id", request.id}, {"unsupported", true}}.dump();
  Json remarks{{"symbol", routine.symbol},
               {"integer_bits", 0},
               {"amax", routine.amax_file.empty() ? Json() : Json(routine.amax_file)}};
  constexpr std::array calls{call_getrf<float>, call_getrf<double>, call_getrf<std::complex<float>>,
                             call_getrf<ComplexDouble>};
  const Reply reply = calls[type](routine, request.given, remarks);
  return with_keys(format_reply(reply, request), remarks);
}

int fail_to_host(const std::string& cause) {
  std::cerr << cause << '\n';
  return 127;
}

}  // namespace

Json remarks_of(const std::string& reply) {
  return Json::parse('{' + reply.substr(reply.rfind(R"("symbol":)")));
}

int host_lapack(const std::string& library) {
  // The library may print, as XERBLA does, so replies get a descriptor of their own.
  const int replies = dup(STDOUT_FILENO);
  if (replies < 0) return fail_to_host("it has no stdout to reply on");
  dup2(STDERR_FILENO, STDOUT_FILENO);
  const rlimit no_core_files{0, 0};
  setrlimit(RLIMIT_CORE, &no_core_files);

  std::error_code ignored;
  const bool is_here = std::filesystem::exists(library, ignored);
  void* handle = dlopen((is_here ? std::filesystem::absolute(library).string() : library).c_str(),
                        RTLD_NOW | RTLD_LOCAL);
  if (handle == nullptr) {
    return fail_to_host(fmt::format("cannot load it: {}", dlerror()));
  }
  const std::array routines{find_routine(handle, 's'), find_routine(handle, 'd'),
                            find_routine(handle, 'c'), find_routine(handle, 'z')};
  if (std::ranges::all_of(routines,
                          [](const Routine& routine) { return routine.getrf == nullptr; })) {
    const std::string& elsewhere = routines[1].elsewhere;
    return fail_to_host(fmt::format(
        "it defines none of sgetrf, dgetrf, cgetrf and zgetrf (looked for {} and the like){}",
        fmt::join(symbol_names("dgetrf"), ", "),
        elsewhere.empty() ? "" : "; it takes them from " + elsewhere));
  }

  std::ios::sync_with_stdio(false);
  for (std::string line; std::getline(std::cin, line);) {
    if (dprintf(replies, "%s\n", answer(parse_request(line), routines).c_str()) < 0) return 1;
  }
  return 0;
}

}  // namespace gepp::cli
