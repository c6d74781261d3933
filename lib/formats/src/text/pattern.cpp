#include "text/text.hpp"

#include <boost/mpl/integral_c.hpp>
#include <boost/numeric/conversion/int_float_mixture_enum.hpp>
#include <boost/numeric/conversion/sign_mixture_enum.hpp>
#include <boost/numeric/conversion/udt_builtin_mixture_enum.hpp>
#include <type_traits>

// Xpressive wraps these enumerators in a type that also names the one before the first, which Clang
// refuses in Boost 1.74. Nothing uses that name.
#define GEPP_PLAIN_CONSTANTS(Enum)                                    \
  template <Enum Value>                                               \
  struct BOOST_MPL_AUX_ADL_BARRIER_NAMESPACE::integral_c<Enum, Value> \
      : std::integral_constant<Enum, Value> {                         \
    using type = integral_c;                                          \
  }
GEPP_PLAIN_CONSTANTS(boost::numeric::int_float_mixture_enum);
GEPP_PLAIN_CONSTANTS(boost::numeric::sign_mixture_enum);
GEPP_PLAIN_CONSTANTS(boost::numeric::udt_builtin_mixture_enum);
#undef GEPP_PLAIN_CONSTANTS

#include <boost/xpressive/xpressive_dynamic.hpp>

// Unlike std::regex, Xpressive repeats a single character in a loop, and so needs no stack for it.
namespace gepp::detail {

namespace xpressive = boost::xpressive;

struct Pattern::Compiled {
  xpressive::cregex regex;
};

Pattern::Pattern(const char* source) : compiled_(std::make_shared<Compiled>()) {
  xpressive::cregex_compiler compiler;
  compiler.imbue(std::locale::classic());
  // As in ECMAScript, ^ and $ are the ends of the text, and a dot is no line end.
  compiled_->regex = compiler.compile(("(?-ms:" + std::string(source) + ')').c_str());
}

Pattern::Groups Pattern::search(std::string_view text, bool anchored) const {
  namespace flags = xpressive::regex_constants;
  Groups groups;
  if (xpressive::cmatch match;
      xpressive::regex_search(text.begin(), text.end(), match, compiled_->regex,
                              anchored ? flags::match_continuous : flags::match_default)) {
    for (const auto& group : match) {
      groups.push_back(group.matched ? std::string_view(group.first, group.second)
                                     : text.substr(text.size()));
    }
  }
  return groups;
}

std::string Pattern::replaced(std::string_view text, const char* format) const {
  std::string result;
  xpressive::regex_replace(std::back_inserter(result), text.begin(), text.end(), compiled_->regex,
                           format);
  return result;
}

}  // namespace gepp::detail
