#' @section Errors and warnings:
#' Bad input raises a condition of class `halibut_error` that names the argument, the row or value,
#' and the remedy. Warnings have class `halibut_warning`.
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
