cutplan_subfolders()
