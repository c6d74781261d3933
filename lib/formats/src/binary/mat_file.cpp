#include <matio.h>
#include <unistd.h>

#include <fstream>
#include <mutex>
#include <span>

#include "binary/binary.hpp"
#include "core/shared_library.hpp"
#include "gepp/numbers/memory.hpp"

// MATLAB's binary files, of versions 4 to 7.3.
namespace gepp::detail {
namespace {

/// Linked in, it and HDF5 would slow the start of every command.
constexpr SharedLibrary matio{
    {GEPP_FILES_OF_MATIO}, "MAT files", "matio 1.5.21 to 1.5.30, or build gepp with your version"};

#define GEPP_MATIO(name) GEPP_FUNCTION_OF(matio, Mat_##name)

/// matio opens a file by its name, and the bytes may have come through a pipe or an archive.
class TemporaryCopy {
 public:
  explicit TemporaryCopy(std::string_view bytes)
      : path_((std::filesystem::temp_directory_path() / "gepp-XXXXXX").string()) {
    const int descriptor = mkstemp(path_.data());
    const bool is_made = descriptor >= 0 && close(descriptor) == 0;
    if (is_made && (std::ofstream(path_, std::ios::binary) << bytes).flush()) return;
    const int cause = errno;
    unlink(path_.c_str());
    throw std::system_error(cause, std::generic_category(),
                            "cannot copy the MAT file to " + printable(path_));
  }
  TemporaryCopy(const TemporaryCopy&) = delete;
  TemporaryCopy& operator=(const TemporaryCopy&) = delete;
  ~TemporaryCopy() { unlink(path_.c_str()); }

  [[nodiscard]] const char* path() const { return path_.c_str(); }

 private:
  std::string path_;
};

/// matio reports an error to one function for the whole process, and then often goes on.
std::string& first_error() {
  thread_local std::string message;
  return message;
}

/// The message is const in some versions of matio.
constexpr auto record_error = [](int level, auto* message) {
  if (level <= MATIO_LOG_LEVEL_CRITICAL && first_error().empty()) first_error() = message;
};

void require_no_error(bool went_well = true) {
  if (went_well && first_error().empty()) return;
  const std::string_view cause =
      std::string_view(first_error()).substr(0, first_error().find('\n'));
  refuse("the MAT file is damaged or cut short{}{}", cause.empty() ? "" : ": ", printable(cause));
}

using Visit = std::function<void(const std::string& name, const matvar_t& array)>;

/// Visits the arrays of numbers in a variable, by such names as Problem.aux.coord and c{2}.
void for_each_array(matvar_t* variable, const std::string& name, const Visit& visit) {
  if (variable == nullptr || variable->dims == nullptr || variable->rank < 2) return;
  const bool is_unknown =
      variable->class_type == MAT_C_EMPTY && variable->dims[0] > 1 && variable->dims[1] > 1;
  if (is_unknown ||
      (variable->class_type >= MAT_C_SPARSE && variable->class_type <= MAT_C_UINT64)) {
    return visit(name, *variable);
  }
  const bool is_struct = variable->class_type == MAT_C_STRUCT;
  if (variable->data == nullptr || (!is_struct && variable->class_type != MAT_C_CELL)) return;
  const std::size_t fields = is_struct ? GEPP_MATIO(VarGetNumberOfFields)(variable) : 1;
  const auto* const names = is_struct ? GEPP_MATIO(VarGetStructFieldnames)(variable) : nullptr;
  const std::span parts(static_cast<matvar_t**>(variable->data),
                        fields == 0 ? 0 : variable->nbytes / sizeof(matvar_t*));
  for (std::size_t k = 0; k < parts.size(); ++k) {
    const std::string element =
        parts.size() == fields ? name : fmt::format("{}({})", name, k / fields + 1);
    for_each_array(parts[k],
                   names != nullptr ? fmt::format("{}.{}", element, names[k % fields])
                                    : fmt::format("{}{{{}}}", name, k + 1),
                   visit);
  }
}

BinaryNumbers numbers_of(const matvar_t& array, const void* data, std::size_t count) {
  const matio_types type = array.data_type;
  const std::size_t width = GEPP_MATIO(SizeOf)(type);
  const bool is_float = type == MAT_T_DOUBLE || type == MAT_T_SINGLE;
  const bool is_signed =
      type == MAT_T_INT8 || type == MAT_T_INT16 || type == MAT_T_INT32 || type == MAT_T_INT64;
  BinaryNumbers numbers{
      is_float ? 'f' : is_signed ? 'i' : 'u', width, width, false, static_cast<Index>(count),
      static_cast<const char*>(data)};
  if (array.isComplex != 0 && data != nullptr) {
    numbers.re = static_cast<const char*>(static_cast<const mat_complex_split_t*>(data)->Re);
    numbers.im = static_cast<const char*>(static_cast<const mat_complex_split_t*>(data)->Im);
  }
  if (numbers.re == nullptr || width == 0 || width > 8) numbers.count = 0;
  return numbers;
}

MatrixFile to_matrix(const matvar_t& array) {
  if (array.class_type == MAT_C_EMPTY) {
    refuse("matio does not know its class; use save -v7 on double(A)");
  }
  const auto rows = static_cast<Index>(array.dims[0]);
  const auto cols = static_cast<Index>(array.dims[1]);
  if (array.class_type != MAT_C_SPARSE) {
    return dense_matrix(
        rows, cols, true,
        numbers_of(array, array.data,
                   array.nbytes / std::max<std::size_t>(1, GEPP_MATIO(SizeOf)(array.data_type))));
  }
  require_no_error(array.data != nullptr);
  const auto& sparse = *static_cast<const mat_sparse_t*>(array.data);
  const auto indices = [](const mat_uint32_t* data, mat_uint32_t count) {
    return BinaryNumbers{
        'u', 4, 4, false, data == nullptr ? 0 : count, reinterpret_cast<const char*>(data)};
  };
  SparseMatrix a(rows, cols, numbers_of(array, sparse.data, sparse.ndata));
  SparseMatrix::for_each_compressed(indices(sparse.jc, sparse.njc), cols, [&](Index col, Index k) {
    a.add(indices(sparse.ir, sparse.nir).index_at(k), col, k);
  });
  return a.finish();
}

}  // namespace

MatrixFile parse_mat_file(std::string_view whole_file, const ReadOptions& options) {
  const std::string_view bytes = without_abandoned_variable(whole_file);
  unsound_variables(bytes, 1 << 26);  // A larger one may yet be refused for its shape.
  static std::mutex mutex;            // HDF5 is often built for one thread.
  const std::scoped_lock lock(mutex);
  GEPP_MATIO(LogInitFunc)("gepp", record_error);
  first_error().clear();
  // The copy loses its name as soon as it is open, so that a kill leaves nothing behind.
  const std::unique_ptr<mat_t, int (*)(mat_t*)> file(
      GEPP_MATIO(Open)(TemporaryCopy(with_known_classes(bytes)).path(), MAT_ACC_RDONLY),
      GEPP_MATIO(Close));
  require_no_error(file != nullptr);

  using Owned = std::unique_ptr<matvar_t, void (*)(matvar_t*)>;
  // By its place, since matio would take the first of a name. In version 7.3 names are unique.
  const auto load = [&](const std::string& top, std::size_t place) {
    if (GEPP_MATIO(GetVersion)(file.get()) == MAT_FT_MAT73) {
      return GEPP_MATIO(VarRead)(file.get(), top.c_str());
    }
    GEPP_MATIO(Rewind)(file.get());
    while (place-- > 0) GEPP_MATIO(VarFree)(GEPP_MATIO(VarReadNextInfo)(file.get()));
    return GEPP_MATIO(VarReadNext)(file.get());
  };
  std::vector<Saved> saved;
  std::vector<double> entries_in;
  const auto read = [&](std::size_t place, const std::string& top, const std::string& wanted) {
    // matio reads all the fields of a struct.
    require_memory(2 * sizeof(double) * entries_in[place], top);
    if (unsound_variables(bytes, SIZE_MAX).contains(top)) {
      refuse(
          "its entries do not fit its shape; of a sparse logical matrix in Octave, save double(A)");
    }
    const Owned whole(load(top, place), GEPP_MATIO(VarFree));
    std::optional<MatrixFile> found;
    require_no_error();
    for_each_array(whole.get(), top, [&](const std::string& name, const matvar_t& array) {
      if (name != wanted || found) return;
      // matio takes their entries to be in order, and SciPy writes them in any.
      if (array.class_type == MAT_C_SPARSE && GEPP_MATIO(GetVersion)(file.get()) == MAT_FT_MAT4) {
        refuse("it is sparse, in a MAT file of version 4; use save -v7");
      }
      found = to_matrix(array);
    });
    require_no_error(found.has_value());
    return std::move(*found);
  };
  while (const Owned next{GEPP_MATIO(VarReadNextInfo)(file.get()), GEPP_MATIO(VarFree)}) {
    const std::string top = next->name == nullptr ? "" : next->name;
    const std::size_t place = saved.size();
    saved.push_back({top});
    entries_in.push_back(0);
    if (top.empty()) continue;  // MATLAB's own workspace for objects.
    for_each_array(next.get(), top, [&](const std::string& name, const matvar_t& array) {
      std::vector<Index> shape;
      double entries = array.class_type == MAT_C_SPARSE ? 0 : 1;
      for (const std::size_t size : std::span(array.dims, array.rank)) {
        entries *= static_cast<double>(
            shape.emplace_back(std::min<std::size_t>(size, std::numeric_limits<Index>::max())));
      }
      entries_in[place] += entries;
      saved[place].arrays.push_back({name, shape, name == "Problem.A",
                                     [&, place, top, name] { return read(place, top, name); }});
    });
  }
  require_no_error();
  MatrixFile matrix = read_one_of(latest_arrays(std::move(saved)), options);
  if (bytes.size() < whole_file.size()) {
    matrix.notes.emplace_back(
        "it ends in a variable that Octave could not save, such as a function handle");
  }
  return matrix;
}

}  // namespace gepp::detail
