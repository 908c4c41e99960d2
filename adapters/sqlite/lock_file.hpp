#pragma once

#include <filesystem>

#include "core/shop/requests.hpp"

namespace cutplan::sqlite {

/// `<database>-lock`. It keeps a second daemon off the database, and notes the last plan id apart from it, so that an
/// older copy put in the database's place is recognised.
class LockFile {
public:
    /// Throws StoreError if another process holds it.
    explicit LockFile(const std::filesystem::path& database);
    ~LockFile();
    LockFile(const LockFile&) = delete;
    LockFile& operator=(const LockFile&) = delete;

    /// 0 if there is none.
    [[nodiscard]] PlanId noted_plan_id() const;
    /// Call it after the commit. A note that is lost or late only makes a weaker witness, so it cannot fail.
    void note_plan_id(PlanId id) const;

private:
    int file_ = -1;
};

}  // namespace cutplan::sqlite
