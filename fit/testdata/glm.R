# Writes shop.csv (simulated) and prints the coefficients that glm_test.go stores:  Rscript glm.R
set.seed(1)
d <- expand.grid(shop = c("east", "north", "west"), promotion = c("no", "yes"), week = 1:15)
d$price <- sample(c(3.49, 3.99, 4.49, 4.99, 5.99), nrow(d), TRUE)
d$bookings <- rnbinom(nrow(d), size = 8, mu = exp(4.5 - 0.55 * d$price + 0.3 * (d$shop == "west") + 0.4 * (d$promotion == "yes")))
write.csv(d[c("shop", "promotion", "price", "bookings")], "shop.csv", row.names = FALSE, quote = FALSE)
d$centred <- d$price - weighted.mean(d$price, d$bookings)
fit <- glm(bookings ~ shop + promotion + centred, poisson, d, control = list(epsilon = 1e-14))
print(summary(fit)$coefficients[, 1:2], digits = 10)
print(c(aic = AIC(fit), bic = BIC(fit)), digits = 10)
pearson <- sum(residuals(fit, "pearson")^2) / fit$df.residual
print(c(fletcher = pearson / mean(d$bookings / fitted(fit))), digits = 10)
