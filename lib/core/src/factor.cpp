#include "gepp/elimination/factor.hpp"

namespace gepp {
GEPP_DETAIL_COMPILED_FIELDS()
}
