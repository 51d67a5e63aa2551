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

# A million pounds in a model's unit of biomass; NA if the unit is not a weight that is known here.
mlb_in_unit <- function(units) {
  kilograms <- c(kg = 1, t = 1e3, mt = 1e3, tonne = 1e3, `metric ton` = 1e3, kt = 1e6,
                 lb = 0.45359237, pound = 0.45359237, klb = 453.59237, mlb = 453592.37)
  multiples <- c(thousand = 1e3, `1000` = 1e3, million = 1e6, m = 1e6)
  words <- setdiff(strsplit(units[["biomass"]] %||% "", "[ (),]+")[[1]],
                   c("", "net", "weight", "of"))
  # "Mt" is a million tonnes to some and a metric ton to others.
  if (any(words %in% c("Mt", "MT"))) return(NA_real_)
  words <- sub("s$", "", tolower(words))
  multiple <- prod(multiples[intersect(words, names(multiples))])
  weight <- unname(kilograms[paste(setdiff(words, names(multiples)), collapse = " ")])
  signif(453592.37 / multiple / weight, 12)
}

# A size limit for halibut, in cm. The fishery catches few fish under 50 cm, so a smaller limit is
# likely to be in inches.
check_halibut_size_limit <- function(size_limit, max = Inf) {
  size_limit <- check_number(size_limit, "size_limit", min = 0, max = max)
  if (size_limit > 0 && size_limit < 50) {
    warn(c("A {.arg size_limit} of {size_limit} cm keeps nearly every halibut that is caught.",
           i = "For {size_limit} inches, give {signif(2.54 * size_limit, 3)}."))
  }
  size_limit
}
