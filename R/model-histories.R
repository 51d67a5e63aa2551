# Members of an ensemble that each have a past of their own.
#
# An ensemble's `histories` hold:
# * `draws`, under which the pasts are lived. The ensemble's own may gain other columns, which act
#   from the first projected year as usual.
# * `years` and `fleets`, to which they belong. Any later past years are the model's.
# * Matrices with a column for each draw, which multiply the values of its model. `initial_scale`
#   and `twin_scale` are by age, sex and area; without one, that start is the member's own unfished
#   equilibrium. `recruit_scale` is by year, `selectivity_scale` by age, sex and fleet, and
#   `rate_scale` by fleet, area and year.
# * `curves`, from curve_marks(). `selectivity_scale` acts on those curves alone, and not on others
#   that a user gives later.
# * `catches`, a table of `model`, `year`, `area`, `fleet`, `f` and `catch`. Where a model has that
#   rate, its members take that catch. The model's own rows count first.
# * `shares_last_rates`, if a rule with no `relative_f` follows the model's last rates, and not the
#   member's own. Format 1 did that.

check_histories <- function(histories, models, draws) {
  if (is.null(histories)) return(NULL)
  lived <- histories$draws <- histories$draws %||% draws
  if (!isTRUE(all.equal(as.list(draws)[names(lived)], as.list(lived), tolerance = 0))) {
    abort(c("Each member has lived a past of its own under {.field {names(lived)}}, so those columns
             of {.arg draws} and the order of its rows cannot change.",
            i = "You can add other columns. They act from the first projected year."))
  }
  for (model in models) {
    cells <- prod(lengths(model_levels(model)[c("age", "sex", "area")]))
    has_start <- function(column, scale) {
      is.null(scale) || (!is.null(model$initial[[column]]) && NROW(scale) == cells)
    }
    is_kept <- c(
      past_fishing = isTRUE(past_years(model)[1] == histories$years[1]),
      initial = has_start("numbers", histories$initial_scale) &&
        has_start("unfished", histories$twin_scale),
      fleets = is.null(histories$fleets) ||
        identical(unique(model$fleets$fleet), histories$fleets)
    )
    if (all(is_kept)) next
    abort(c("Each member has a past of its own from {histories$years[1]}, which does not fit this
             {.arg {names(which(!is_kept))[1]}}.",
            i = "Keep the first past year, the columns and cells of {.arg initial}, and the fleets
                 in their order. Or change the models alone, as in {.code ensemble$models}."))
  }
  histories
}

# Format 1 held the `initial` numbers and the `recruits` themselves, of the one model of a fit. It
# passed over the model's own, so a model that has lost those takes the first member's.
migrate_ensemble <- function(ensemble) {
  histories <- ensemble$histories
  if (is.null(histories) || ensemble$format_version > 1) return(ensemble)
  model <- check_model(ensemble$models[[1]])
  years <- past_years(model)[1] + seq_len(NROW(histories$recruits)) - 1L
  given <- model$past_recruits
  recruits <- values_at(given, "recruits", match(years, given$year), histories$recruits[, 1])
  model$past_recruits <- vctrs::vec_rbind(data.frame(year = years, recruits)[-1, ],
                                          given[given$year > max(years), ])
  model$initial <- model$initial %||%
    data.frame(key_grid(model_levels(model)[c("age", "sex")]), numbers = histories$initial[, 1])
  ensemble$models[[1]] <- model
  ensemble$histories <- list(
    years = years, fleets = unique(model$fleets$fleet),
    initial_scale = scale_over(histories$initial, model_spec(model)$initial),
    recruit_scale = scale_over(histories$recruits, recruits),
    selectivity_scale = histories$selectivity_scale, curves = curve_marks(model_spec(model)),
    shares_last_rates = TRUE
  )
  ensemble
}

# Each column of `values` over `base`.
scale_over <- function(values, base) {
  scale <- values / base
  scale[base == 0, ] <- 1
  scale
}

# The model with the `past_fishing` that its members follow.
with_member_fishing <- function(model, name, histories) {
  keys <- c("year", "area", "fleet", "f")
  fishing <- model$past_fishing
  if (is.null(histories$catches) || !all(keys %in% names(fishing))) return(model)
  known <- histories$catches[order(histories$catches$model != name), ]
  catch <- known$catch[vctrs::vec_match(fishing[keys], known[keys])]
  fishing$catch <- ifelse(is.na(catch), values_at(fishing, "catch", seq_along(catch), NA), catch)
  fishing$f[!is.na(catch)] <- NA
  model$past_fishing <- fishing
  model
}

# A model's own past is reviewed when it is made, and this does the same for its members'.
warn_if_members_short <- function(ensemble) {
  is_short <- call_core(core_short_members(ensemble_spec(ensemble, function(spec, model) {
    spec_for_years(spec, model, max(past_years(model)) + 1)
  })))
  if (!any(is_short)) return(invisible())
  warn(c("{sum(is_short)} of the ensemble's {length(is_short)} members cannot give their past
          catches, so they start from stocks that were fished nearly to nothing.",
         i = "See {.field capped} in {.code catch_series(replay(ensemble))}."),
       class = "halibut_capped")
}

# A number that tells one selectivity curve from another, by fleet and then by area and period.
curve_marks <- function(spec) {
  cells <- length(spec$ages) * length(spec$sexes)
  matrix(colSums(matrix(spec$gear$selectivity, cells) * sqrt(seq_len(cells))), length(spec$fleets))
}

# For each of those curves, whether the histories scale it.
scaled_curves <- function(spec, histories) {
  if (is.null(histories$selectivity_scale)) return(NULL)
  marks <- curve_marks(spec)
  mapply(function(mark, fleet) isTRUE(any(abs(histories$curves[fleet, ] - mark) <= 1e-9 * mark)),
         marks, row(marks))
}
