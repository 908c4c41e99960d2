cutplan_library(adapter_lp core_solver lpsolve55_pic colamd ${CMAKE_DL_LIBS})
