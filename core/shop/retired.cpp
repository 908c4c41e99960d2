#include "core/shop/rules.hpp"

namespace cutplan {

void dispatch(Transaction& /*shop*/) {}

}  // namespace cutplan
