library(testthat)
library(ctwedge)

test_check("ctwedge")
