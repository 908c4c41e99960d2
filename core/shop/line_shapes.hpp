#pragma once

#include <map>
#include <string>

#include "core/model/shape.hpp"
#include "core/shop/transaction.hpp"

namespace cutplan {

/// Fills in what lines leave to their stock, as that is at this point of a transaction.
class LineShapes {
public:
    explicit LineShapes(Transaction& shop) : shop_{shop} {}

    /// Empty for a square line.
    Profile profile_for(const OrderLine& line);
    Shape shape_for(const OrderLine& line) { return shape_of(line.piece(), profile_for(line)); }

private:
    Transaction& shop_;
    std::map<std::string, Profile> by_material_;
};

}  // namespace cutplan
