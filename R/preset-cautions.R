# What must be said of some models wherever their results go.

# Each model's own `caution`, after that of iphc_model(). Its fitted sport selectivity identifies
# that model in every release, whatever else a user has changed.
model_cautions <- function(models) {
  sport <- signif(iphc_selectivity("sport")$selectivity, 10)
  is_stand_in <- function(model) {
    all(sport %in% signif(as.double(model$fleets[["selectivity"]]), 10))
  }
  models <- unlist(lapply(models, function(x) as_ensemble(x)$models), recursive = FALSE)
  stand_in <- if (any(vapply(models, is_stand_in, NA))) {
    paste("The model is a stand-in, fitted to results that the International Pacific Halibut",
          "Commission has published. It is not the Commission's assessment. Some of its inputs are",
          "unverified, and its risks may be too low.")
  }
  unique(c(stand_in, unlist(lapply(models, `[[`, "caution"), use.names = FALSE)))
}
