# A report's charts. They are SVG, written here and not by ggplot2, so that the page can show and
# hide each policy, and so that text stays legible from a phone to paper.

chart_width <- 380

# An axis over `values`, with round breaks. A `tight` one ends at the values, as years do.
chart_axis <- function(values, title = NULL, labels = number_axis, tight = FALSE) {
  values <- values[is.finite(values)]
  limits <- if (length(values) > 0) range(values) else c(0, 1)
  if (diff(limits) <= 1e-6 * max(abs(limits))) {
    limits <- limits + if (tight) c(-1, 1) else if (limits[1] == 0) 0:1 else c(-1, 1) * limits / 10
  }
  breaks <- pretty(limits, 4)
  if (tight) breaks <- breaks[breaks == round(breaks) & breaks >= limits[1] & breaks <= limits[2]]
  list(limits = range(limits, breaks), breaks = breaks, labels = labels(breaks), title = title)
}

# An axis with a line for each of `names`, from the top down.
chart_rows <- function(names) {
  list(limits = c(length(names) + 0.6, 0.4), breaks = seq_along(names), labels = names)
}

# `draw(at)` gives the marks. `at$x()` and `at$y()` place values, and `at$box` is the plotting area.
svg_chart <- function(caption, x, y, draw, height = 240) {
  box <- c(left = min(190, 12 + 6.2 * max(nchar(y$labels, "width"))), right = chart_width - 18,
           top = 10, bottom = height - if (is.null(x$title)) 22 else 38)
  place <- function(axis, from, to) {
    function(values) round(from + (to - from) * (values - axis$limits[1]) / diff(axis$limits), 1)
  }
  at <- list(x = place(x, box[["left"]], box[["right"]]),
             y = place(y, box[["bottom"]], box[["top"]]), box = as.list(box))
  frame <- c(
    svg_segment(box[["left"]], at$y(y$breaks), box[["right"]], at$y(y$breaks), "class=\"grid\""),
    svg_segment(at$x(x$breaks), box[["top"]], at$x(x$breaks), box[["bottom"]], "class=\"grid\""),
    svg_text(box[["left"]] - 5, at$y(y$breaks) + 4, y$labels, "end"),
    svg_text(at$x(x$breaks), box[["bottom"]] + 15, x$labels, "middle"),
    if (!is.null(x$title)) svg_text(chart_width / 2, height - 5, x$title, "middle")
  )
  htmltools::HTML(paste0(
    "<figure><figcaption>", escape_html(caption), "</figcaption>",
    sprintf("<svg viewBox=\"0 0 %s %s\" role=\"img\" aria-label=\"%s\">\n", chart_width, height,
            escape_html(paste(c(caption, x$title), collapse = " against "))),
    paste(c(frame, draw(at)), collapse = "\n"), "</svg></figure>"
  ))
}

svg_segment <- function(x1, y1, x2, y2, style) {
  drawn <- sprintf("<path d=\"M%s %sL%s %s\" %s/>", x1, y1, x2, y2, style)
  replace(drawn, is.na(x1 + y1 + x2 + y2), "")
}

svg_text <- function(x, y, text, anchor, class = "") {
  sprintf("<text x=\"%s\" y=\"%s\" text-anchor=\"%s\" class=\"%s\">%s</text>", x, y, anchor, class,
          escape_html(text))
}

svg_points <- function(x, y) paste(paste0(x, ",", y)[!is.na(x + y)], collapse = " ")

# Series differ in dashes and symbols as well as colour, for colour blindness and grey printing.
series_colour <- function(series) unname(plot_colours[1 + (series - 1) %% length(plot_colours)])

svg_line <- function(x, y, series, colour = series_colour(series)) {
  dashes <- c("none", "7 3", "2 2.5", "8 3 2 3", "13 3")[1 + (series - 1) %% 5]
  sprintf(paste("<polyline points=\"%s\" fill=\"none\" stroke=\"%s\" stroke-width=\"2\"",
                "stroke-dasharray=\"%s\"/>"), svg_points(x, y), colour, dashes)
}

svg_band <- function(x, lower, upper, colour, opacity) {
  sprintf(paste("<polygon points=\"%s\" fill=\"%s\" fill-opacity=\"%.2f\" stroke=\"%2$s\"",
                "stroke-opacity=\"0.45\" stroke-width=\"0.5\"/>"),
          svg_points(c(x, rev(x)), c(lower, rev(upper))), colour, opacity)
}

# `tip` appears when the pointer rests on the symbol.
svg_symbol <- function(x, y, series, tip = "") {
  shapes <- c("m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0", "m0-5l4.8 8.5h-9.6z", "m-3.6-3.6h7.2v7.2h-7.2z",
              "m0-5l5 5l-5 5l-5-5z", "m0 5l4.8-8.5h-9.6z")
  drawn <- sprintf(
    paste("<path d=\"M%s %s%s\" fill=\"%s\" fill-opacity=\"0.35\" stroke=\"%4$s\"",
          "stroke-width=\"1.4\"><title>%5$s</title></path>"),
    x, y, shapes[1 + (series - 1) %% 5], series_colour(series), escape_html(tip)
  )
  replace(drawn, is.na(x + y), "")
}

svg_group <- function(shown, ...) paste0("<g", shown, ">", paste0(...), "</g>")

# Labelled lines across the chart, from threshold_marks().
svg_levels <- function(at, marks) {
  y <- at$y(marks$at)
  labels <- svg_text(ifelse(marks$at_end, at$box$right - 3, at$box$left + 3),
                     y + ifelse(marks$below, 10, -3),
                     marks$label, ifelse(marks$at_end, "end", "start"), "label")
  c(svg_across(at, y), labels[marks$label != ""])
}

svg_across <- function(at, y) svg_segment(at$box$left, y, at$box$right, y, "class=\"reference\"")

# A labelled line up the chart, with its label on the side that has more room.
svg_upright <- function(at, value, label) {
  x <- at$x(value)
  left <- x > at$box$right - 6 * nchar(label)
  c(svg_segment(x, at$box$top - 8, x, at$box$bottom, "class=\"reference\""),
    svg_text(x + if (left) -3 else 3, at$box$top - 1, label, if (left) "end" else "start", "label"))
}

# A model's past, from its quantiles by year, up to a line where the projection starts.
svg_past <- function(at, past) {
  if (NROW(past) == 0) return(NULL)
  c(svg_band(at$x(past$year), at$y(past$q05), at$y(past$q95), "#444444", 0.15),
    svg_line(at$x(past$year), at$y(past$median), 1, "#444"),
    svg_upright(at, max(past$year), "Projection"))
}

html_keys <- function(names, shown = policy_text(length(names)), lines = TRUE, symbols = TRUE) {
  marks <- vapply(seq_along(names), function(series) {
    paste0(if (lines) svg_line(c(0, 44), c(7, 7), series), if (symbols) svg_symbol(22, 7, series))
  }, "")
  htmltools::HTML(paste0("<p class=\"keys\">", paste0(
    "<span", shown, "><svg class=\"key\" viewBox=\"0 0 44 14\" aria-hidden=\"true\">", marks,
    "</svg>", escape_html(names), "</span>", collapse = " "
  ), "</p>"))
}
