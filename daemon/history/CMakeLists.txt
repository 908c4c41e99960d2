cutplan_library(daemon_history daemon_cli adapter_config adapter_history fmt::fmt)
