# The grid of a charter report: one limit across and another down, as a council reads them.

# A wider grid is cut into blocks. They lie side by side where there is room, and stack on a phone.
grid_block_columns <- 6

# Each kind of measure with two or more limits that vary has a grid. A third limit makes several.
charter_grids <- function(totals, terms) {
  largest <- max(totals$counted_lb, 1)
  decimals <- max(0, 5 - floor(log10(largest)))
  totals$figure <- format_decimals(totals$counted_lb / 1000, decimals)
  totals$shade <- (totals$counted_lb - min(totals$counted_lb)) /
    max(diff(range(totals$counted_lb)), 1)
  kinds <- vctrs::vec_split(totals, totals[["measure"]] %||% numeric(nrow(totals)))$val
  grids <- lapply(kinds, function(rows) {
    varying <- varying_columns(rows, option_columns(rows))
    if (length(varying) < 2 || anyNA(rows[varying]) || vctrs::vec_duplicate_any(rows[varying])) {
      return(NULL)
    }
    axes <- grid_axes(varying)
    others <- setdiff(varying, axes)
    panels <- if (length(others) > 0) limit_labels(rows, others) else character(nrow(rows))
    panels <- vctrs::vec_split(rows, gsub("\n", ". ", panels, fixed = TRUE))
    Map(function(heading, rows) {
      list(if (nzchar(heading)) htmltools::tags$h3(heading), grid_blocks(rows, axes, terms))
    }, panels$key, panels$val, USE.NAMES = FALSE)
  })
  if (all(lengths(grids) == 0)) return(NULL)
  has_risk <- !is.null(terms$allocation_lb) && !is.null(totals[["risk"]])
  list(htmltools::tags$p(paste0(
    "Each cell gives the ", tolower(terms$quantity), " of the whole area in thousands of lb",
    if (has_risk) ", and below it the chance of exceeding the allocation", ". ",
    if (is.null(terms$allocation_lb)) "Darker cells are higher." else
      sprintf("The allocation is %s thousand lb.",
              format_decimals(terms$allocation_lb / 1000, decimals + 1))
  )), grid_key(totals[["verdict"]]), grids)
}

# The limits across and down. Closures have long names, so they go down.
grid_axes <- function(varying) {
  slot <- c("lower_in", "upper_in")
  if (all(slot %in% varying)) return(slot)
  varying[order(varying == "closed_days")][c(1, length(varying))]
}

charter_verdicts <- c(best = "Fits, and is among the least restrictive", fits = "Fits",
                   close = "Under the allocation, but too close to it",
                   over = "Over the allocation")

# Signs, weight and a box repeat what the colours say.
charter_signs <- c(best = "\u2713", fits = "\u2713", close = "*", over = "")

grid_key <- function(verdicts) {
  shown <- intersect(names(charter_verdicts), verdicts)
  if (length(shown) == 0) return(NULL)
  htmltools::HTML(paste0("<p class=\"keys\">", paste0(
    "<span><span class=\"swatch ", shown, "\">", charter_signs[shown], "</span>",
    charter_verdicts[shown], "</span>", collapse = " "
  ), "</p>"))
}

grid_cells <- function(rows, terms) {
  if (is.null(terms$allocation_lb)) {
    return(sprintf("<td title=\"%s\" style=\"background: rgb(86 180 233 / %.2f)\">%s</td>",
                   escape_html(rows$option), 0.05 + 0.65 * rows$shade, rows$figure))
  }
  risks <- if (is.null(rows[["risk"]])) "" else
    paste0("<small>", escape_html(overage_risk_text(rows$risk, terms$risk)), "</small>")
  sprintf("<td title=\"%s: %s\" class=\"%s\">%s%s%s</td>", escape_html(rows$option),
          charter_verdicts[rows$verdict], rows$verdict, rows$figure, charter_signs[rows$verdict],
          risks)
}

grid_blocks <- function(rows, axes, terms) {
  across <- limit_factor(rows[[axes[1]]])
  down <- limit_factor(rows[[axes[2]]])
  cells <- matrix("<td></td>", nlevels(down), nlevels(across))
  cells[cbind(down, across)] <- grid_cells(rows, terms)
  columns <- seq_len(nlevels(across))
  width <- ceiling(length(columns) / ceiling(length(columns) / grid_block_columns))
  blocks <- vapply(split(columns, (columns - 1) %/% width), function(block) {
    paste0(
      "<div class=\"scroll\" tabindex=\"0\"><table><thead><tr><th scope=\"col\" rowspan=\"2\">",
      limit_title(axes[2]), "</th><th scope=\"colgroup\" colspan=\"", length(block), "\">",
      limit_title(axes[1]), "</th></tr><tr>",
      paste0("<th scope=\"col\">", escape_html(levels(across)[block]), "</th>", collapse = ""),
      "</tr></thead><tbody>\n",
      paste0("<tr><th scope=\"row\">", escape_html(levels(down)), "</th>",
             apply(cells[, block, drop = FALSE], 1, paste, collapse = ""), "</tr>\n",
             collapse = ""),
      "</tbody></table></div>"
    )
  }, "")
  htmltools::HTML(paste0("<div class=\"option-grid\">", paste(blocks, collapse = "\n"), "</div>"))
}
