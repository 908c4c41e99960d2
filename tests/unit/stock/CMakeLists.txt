cutplan_subfolders()
cutplan_tests(stock_tests solver_stock adapter_lp brute_force)
