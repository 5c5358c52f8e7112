# The analysis of `make demo`: did job training raise the earnings of 1978?
library(pelate)
x <- ~ age + educ + race + married + nodegree + re74 + re75
options(warn = 1)
print(pelate(update(x, re78 ~ .), update(x, treat ~ .), MatchIt::lalonde, inference = "bootstrap", seed = 1))
