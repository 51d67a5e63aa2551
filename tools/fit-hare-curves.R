# Fits the smooth curves of hare_model() to the 2007-2009 mean schedules of the IPHC's 2011
# assessment, and writes their parameters. No result of Hare (2011) enters the fit.
#
#   HALIBUT_DATA=<folder of real data> Rscript tools/fit-hare-curves.R

curves <- asNamespace("halibut")$hare_curves
read_data <- function(name) read.csv(file.path(Sys.getenv("HALIBUT_DATA"), name))
schedules <- read_data("iphc2011_at_age_mean_2007_2009.csv")
at_length <- read_data("iphc2011_selectivity_at_length.csv")

# Least squares, on the log scale for sizes.
fit_curve <- function(curve, x, y, start, scale = identity) {
  squares <- function(parameters) sum((scale(curves[[curve]](x, parameters)) - scale(y))^2)
  fit <- nlminb(start, squares, scale = 1 / abs(start), lower = ifelse(start > 0, 1e-3, -Inf),
                control = list(iter.max = 5000, eval.max = 5000))
  stopifnot(fit$convergence == 0)
  data.frame(curve, parameter = names(start), value = signif(fit$par, 4),
             rmse = signif(sqrt(fit$objective / length(y)), 2))
}

fit_sex <- function(code, sex) {
  young <- schedules[schedules$sex == code & schedules$age < 6, ]
  old <- schedules[schedules$sex == code & schedules$age >= 6, ]
  length <- old$survey_length_cm
  # The assessment's knots carry the curve to lengths that no age's mean reaches.
  fit_selectivity <- function(curve, fleet) {
    knots <- at_length[at_length$fleet == fleet & at_length$sex == code, ]
    fit_curve(curve, c(length, knots$length_cm), c(old[[paste0("sel_", fleet)]], knots$selectivity),
              c(l50 = 95, to_l95 = 25, top = 1))
  }
  data.frame(sex, rbind(
    fit_curve("juvenile_length", young$age, young$bycatch_length_cm,
              c(linf = 150, k = 0.1, t0 = -0.2), log),
    fit_curve("length", old$age, length, c(linf = 140, k = 0.07, t0 = -4), log),
    fit_curve("weight", length, old$survey_weight_net_lb, c(at_100_cm = 22, b = 3.24), log),
    fit_curve("commercial_weight", old$survey_weight_net_lb, old$commercial_weight_net_lb,
              c(lightest = 13, ratio = 1, power = 3), log),
    fit_selectivity("commercial", "commercial_est"),
    fit_selectivity("sport", "survey")
  ))
}

parameters <- rbind(fit_sex("F", "female"), fit_sex("M", "male"))
print(parameters, row.names = FALSE)
write.csv(parameters[c("sex", "curve", "parameter", "value")], "inst/extdata/hare_curves.csv",
          row.names = FALSE, quote = FALSE)
