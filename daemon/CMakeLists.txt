cutplan_subfolders()

add_executable(cutplan main.cpp)
target_link_libraries(cutplan PRIVATE daemon_solve daemon_schedule daemon_serve daemon_clients daemon_history daemon_users)
