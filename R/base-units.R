# Units of weight.

#' Convert between round tonnes and million net pounds
#'
#' Bycatch (PSC) limits are set in tonnes of whole fish, while the presets count biomass and catch
#' in millions of net pounds (Mlb), headed and gutted. Net weight is 75% of round weight.
#'
#' @param tonnes Round weight in metric tonnes.
#' @param mlb Net weight in millions of pounds.
#' @return A numeric vector.
#' @examples
#' round_tonnes_to_net_mlb(3515)
#' net_mlb_to_round_tonnes(1)
#' @export
round_tonnes_to_net_mlb <- function(tonnes) {
  check_numbers(tonnes, infinite = TRUE, allow_na = TRUE, allow_empty = TRUE) * net_mlb_per_tonne
}

#' @rdname round_tonnes_to_net_mlb
#' @export
net_mlb_to_round_tonnes <- function(mlb) {
  check_numbers(mlb, infinite = TRUE, allow_na = TRUE, allow_empty = TRUE) / net_mlb_per_tonne
}

net_mlb_per_tonne <- 0.75 * 1000 / 0.45359237 / 1e6

per_recruit_unit <- function(units, format = " (%s)") {
  if (is.null(units)) return("")
  sprintf(format, paste(units[["biomass"]], "per", units[["numbers"]]))
}
