pkg_check_modules(libzip REQUIRED IMPORTED_TARGET GLOBAL libzip)
pkg_check_modules(pugixml REQUIRED IMPORTED_TARGET GLOBAL pugixml)

cutplan_library(adapter_cutlist adapter_json)
target_link_libraries(adapter_cutlist PRIVATE PkgConfig::libzip PkgConfig::pugixml)
