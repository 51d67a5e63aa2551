# A charter projection as a table: how it prints, and what stays with its rows.

# What ties a row to its draws, after rows were dropped, sorted or joined to another projection's.
draw_keys <- function(projection) {
  keys <- c("option", "yield_lb", "release_mortality_lb", "yield_lb_se")
  vctrs::new_data_frame(as.list(projection)[keys], n = nrow(projection))
}

#' @importFrom tibble tbl_sum
#' @export
tbl_sum.halibut_projection <- function(x, ...) {
  level <- attr(x, "draws")$level
  c("Charter projection" = paste(nrow(x), if (nrow(x) == 1) "row" else "rows"),
    Units = "fish, net lb and inches",
    Interval = if (!is.null(level)) paste0(100 * level, "%, by bootstrap"),
    attr(x, "notes"))
}

# Joined projections keep the cautions of both. They keep draws only if both have the same.
#' @importFrom vctrs vec_ptype2
#' @export
vec_ptype2.halibut_projection.halibut_projection <- function(x, y, ...) {
  notes <- c(attr(x, "notes"), attr(y, "notes"))
  draws <- if (identical(attr(x, "draws"), attr(y, "draws"))) attr(x, "draws")
  tibble::new_tibble(vctrs::tib_ptype2(x, y, ...), notes = notes[!duplicated(notes)], draws = draws,
                     class = "halibut_projection")
}

#' @importFrom vctrs vec_cast
#' @export
vec_cast.halibut_projection.halibut_projection <- function(x, to, ...) {
  tibble::new_tibble(vctrs::tib_cast(x, to, ...), notes = attr(to, "notes"),
                     draws = attr(to, "draws"), class = "halibut_projection")
}
