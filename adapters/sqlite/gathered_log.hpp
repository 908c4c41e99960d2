#pragma once

namespace cutplan::sqlite {

/// The name of a VFS that is the default one, but for gathering a commit's writes to the log into one system call;
/// SQLite makes two for each page. Only for `synchronous = FULL`: the sync that ends a commit sends the writes out
/// before any reader is told of them.
const char* gathered_log_vfs();

}  // namespace cutplan::sqlite
