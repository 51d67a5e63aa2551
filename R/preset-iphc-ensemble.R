# The ensemble of iphc_model(), whose members each live through the real catches.

# `members` has a row for each: its `set`, `female_mortality` and `r0`, and in a column for each
# recent year the error that multiplies that year's recruits.
iphc_ensemble <- function(fit, members, size_limit = iphc_size_limit) {
  sets <- fit$parameters$set
  own <- match(members$set, sets)
  draws <- data.frame(
    model = members$set,
    female_mortality_scale = members$female_mortality / fit$parameters$female_mortality[own],
    r0_scale = members$r0 / fit$parameters$r0[own]
  )
  # The sets themselves come first. Members of one set and mortality share a run-in.
  run_ins <- data.frame(set = c(sets, members$set),
                        female_mortality_scale = c(rep(1, length(sets)), draws[[2]]))
  starts <- iphc_starts(fit, vctrs::vec_unique(run_ins))
  column <- vctrs::vec_group_id(run_ins)[-seq_along(sets)]
  scales <- lapply(starts, function(numbers) {
    numbers[, column] / numbers[, own] * rep(draws$r0_scale, each = nrow(numbers))
  })
  models <- lapply(rlang::set_names(seq_along(sets), sets), function(index) {
    iphc_set(fit, sets[index], lapply(starts, `[`, , index, drop = FALSE), size_limit)
  })
  years <- past_years(models[[1]])
  ensemble <- new_ensemble(models, draws, histories = list(
    years = years, initial_scale = scales$stock, twin_scale = scales$twin,
    recruit_scale = iphc_recruit_errors(members, years)
  ))
  catches <- vctrs::vec_rbind(!!!lapply(ensemble$models, function(model) {
    lived_past(model, checked_model_spec(model))
  }), .names_to = "model")
  ensemble$histories <- append(ensemble$histories, list(catches = catches[catches$f > 0, ]), 4)
  ensemble
}

# A row for each year. Recruits that came after the fit are as uncertain as those of a projection.
# Their quantiles are dealt out by multiples of the root of a prime, which spread evenly over any
# number of members. Each year has its own prime.
iphc_recruit_errors <- function(members, years) {
  drawn <- intersect(names(members), years)
  errors <- matrix(1, length(years), nrow(members))
  errors[match(drawn, years), ] <- t(members[drawn])
  quantiles <- stats::qlnorm(stats::ppoints(nrow(members)), -iphc_sigma^2 / 2, iphc_sigma)
  prime <- 1
  for (year in years[years > max(as.integer(drawn))]) {
    prime <- Find(function(number) sum(number %% seq_len(number) == 0) == 2, prime + seq_len(prime))
    order <- rank((seq_len(nrow(members)) * sqrt(prime)) %% 1, ties.method = "first")
    errors[years == year, ] <- quantiles[order]
  }
  errors
}
