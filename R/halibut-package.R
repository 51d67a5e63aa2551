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
