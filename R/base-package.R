#' @section Where to start:
#' `vignette("halibut")` takes one analysis from start to finish, and `vignette("model")` has the
#' equations and a glossary. Most analyses have four steps.
#'
#' 1. Get a model of the stock. Import a Stock Synthesis assessment with [read_ss3()], fit your own
#'    with [fit_assessment()], or build one from tables with [operating_model()]. [iphc_model()] is
#'    a stand-in for Pacific halibut. [model_ensemble()] and [states_of_nature()] add uncertainty.
#' 2. Write the policies to compare, with [policy_control_rule()], [policy_iphc()], [policy_abm()]
#'    or [policy_custom()]. [reference_points()] gives the usual targets.
#' 3. Project the stock under each with [simulate()][simulate.halibut_model], and score them with
#'    [performance()]. [decision_table()] gives the risks of fixed catches over the next few years.
#' 4. Present the results with `autoplot()`, [performance_table()] and [write_report()].
#'
#' Charter fisheries need no model of the stock: see [project_charter()] and [best_measures()].
#' [reproduce()] shows how closely the package matches the publications below.
#'
#' @section Errors and warnings:
#' Bad input raises a condition of class `halibut_error` that names the argument, the row or value,
#' and the remedy. Warnings have class `halibut_warning`.
#'
#' @references
#' Anonymous (2018). Operating model for halibut ABM. Slides.
#'
#' Clark, W. G. and Chen, D. G. (2005). Preliminary estimates based on 2004 PIT tag recoveries.
#' International Pacific Halibut Commission (IPHC).
#'
#' Hare, S. R. (2005). Investigation of the role of fishing in the Area 4C CPUE decline. IPHC.
#'
#' Hare, S. R. (2011). Potential modifications to the IPHC harvest policy. IPHC.
#'
#' Hare, S. R. and Clark, W. G. (2005). Updated simulation analysis of the CCC harvest policy with
#' separate accounting of males and females. IPHC.
#'
#' Hare, S. R. and Clark, W. G. (2005). Yield per recruit analysis for a sex specific halibut
#' assessment model. IPHC.
#'
#' Meyer, S. (2012). Review of preferred methods to project charter yields under alternative
#' management measures. Alaska Department of Fish and Game.
#'
#' Myhre, R. J. (1974). Minimum size and optimum age of entry for Pacific halibut. IPHC Scientific
#' Report 55.
#'
#' @keywords internal
#' @useDynLib halibut, .registration = TRUE
#' @importFrom Rcpp sourceCpp
#' @importFrom RcppParallel RcppParallelLibs
#' @importFrom rlang .data %||%
"_PACKAGE"

#' @importFrom ggplot2 autoplot
#' @export
ggplot2::autoplot

#' @importFrom stats simulate
#' @export
stats::simulate
