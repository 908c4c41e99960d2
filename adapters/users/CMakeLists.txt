find_package(SQLiteCpp REQUIRED)
pkg_check_modules(libsodium REQUIRED IMPORTED_TARGET libsodium)

cutplan_library(adapter_users core_model)
target_link_libraries(adapter_users PRIVATE SQLiteCpp PkgConfig::libsodium)
