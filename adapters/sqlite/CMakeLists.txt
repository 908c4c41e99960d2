find_package(SQLite3 REQUIRED)
find_package(SQLiteCpp REQUIRED)

cutplan_library(adapter_sqlite core_shop SQLiteCpp SQLite::SQLite3)
file(GLOB migrations CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/schema/migrations/*.sql)
cutplan_embed(adapter_sqlite migrations ${migrations})
