# Which fleets are fisheries in which areas.

# Every fleet has a place in every area, whether or not it is a fishery there. One that the model
# lacks, and that never has a catch, is not closed.
without_absent_fisheries <- function(scores, run, index, directed, groups) {
  idle <- which(scores$measure %in% c("closed", "directed_closed") & scores$value == 1)
  if (length(idle) == 0) return(scores)
  known <- model_fisheries(run$models[[state_of(run, index)]], run$years)
  fleets <- ifelse(scores$measure[idle] == "closed", scores$fleet[idle], directed)
  is_known <- mapply(function(area, fleet) {
    any((is.na(area) | known$area %in% areas_of(area, groups)) &
          (is.na(fleet) | known$fleet == fleet))
  }, scores$area[idle], fleets)
  vctrs::vec_slice(scores, !seq_len(nrow(scores)) %in% idle[!is_known])
}

# The `fleet` and `area` of each fishery of a model or an ensemble. Its fleet can take fish there in
# `years`, and does so in a past or in the relative rates, if there are any.
model_fisheries <- function(x, years) {
  spec <- without_notices(model_spec(leading_model(x)))
  places <- key_grid(list(fleet = spec$fleets, area = spec$areas))
  tables <- unlist(lapply(as_ensemble(x)$models, `[`, c("past_fishing", "relative_f")), FALSE)
  is_fished <- logical(nrow(places))
  for (table in unique(Filter(is.data.frame, tables))) {
    amounts <- table[intersect(c("f", "catch", "forecast"), names(table))]
    keys <- intersect(names(places), names(table))
    fished <- table[rowSums(amounts, na.rm = TRUE) > 0, keys, drop = FALSE]
    is_fished <- is_fished | vctrs::vec_in(places[keys], fished)
  }
  can_fish <- is_able_to_fish(spec, years[1]) | is_able_to_fish(spec, max(years))
  places[can_fish & (is_fished | !any(is_fished)), ]
}

# Whether each fleet can kill fish in each area in that year.
is_able_to_fish <- function(spec, year) {
  dead <- call_core(core_fleet_selectivity(spec, period_of(spec, year, "year")))$dead
  colSums(matrix(dead, length(spec$ages) * length(spec$sexes))) > 0
}
