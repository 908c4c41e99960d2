cutplan_tests(lists_tests test_support PkgConfig::libzip)
