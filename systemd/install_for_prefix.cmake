# Installs the two files that depend on the prefix, which `cmake --install --prefix` and `cpack` give only now.
cmake_path(ABSOLUTE_PATH CMAKE_INSTALL_PREFIX NORMALIZE OUTPUT_VARIABLE prefix)
cmake_path(ABSOLUTE_PATH bin_dir BASE_DIRECTORY "${prefix}")

# The commands look in /etc by themselves, so a system-wide installation keeps its configuration there.
if(prefix MATCHES "^/usr(/local)?/?$")
  set(config_dir /etc/cutplan)
else()
  set(config_dir "${prefix}/etc/cutplan")
endif()
if(EXISTS "$ENV{DESTDIR}${config_dir}/cutplan.toml")
  message(STATUS "Keeping: $ENV{DESTDIR}${config_dir}/cutplan.toml")
else()
  file(INSTALL "${CMAKE_CURRENT_LIST_DIR}/cutplan.toml" DESTINATION "${config_dir}")
endif()

file(READ "${CMAKE_CURRENT_LIST_DIR}/cutplan.service" unit)
string(REPLACE "/usr/bin/cutplan" "${bin_dir}/cutplan" unit "${unit}")
string(REPLACE "--config /etc/cutplan" "--config ${config_dir}" unit "${unit}")
set(unit_file "${prefix}/lib/systemd/system/cutplan.service")
message(STATUS "Installing: $ENV{DESTDIR}${unit_file}")
file(WRITE "$ENV{DESTDIR}${unit_file}" "${unit}")
file(CHMOD "$ENV{DESTDIR}${unit_file}" PERMISSIONS OWNER_READ OWNER_WRITE GROUP_READ WORLD_READ)
list(APPEND CMAKE_INSTALL_MANIFEST_FILES "${unit_file}")
