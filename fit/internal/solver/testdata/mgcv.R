# Prints what poisson_test.go stores: mgcv's fit of the same columns and penalties.  Rscript mgcv.R
library(mgcv)
i <- 0:199
x <- (i + 0.5) / 200
z <- ((i * 37) %% 200 + 0.5) / 200
y <- round(exp(3 + sin(5 * x) + 0.3 * z^2) * (1 + 0.15 * sin(i * i)))
A <- sapply(1:8, function(k) cos(k * pi * x))
B <- sapply(1:8, function(k) cos(k * pi * z))
S <- diag((1:8)^4)
fit <- bam(y ~ A + B, family = poisson, paraPen = list(A = list(S), B = list(S)), method = "fREML")
cat(sprintf("%.5f,", coef(fit)), "\n", sum(fit$edf), "\n")
