# Checks a season's lengths and harvest, and pairs each subarea with a sample.

net_weight_lb <- function(length_cm) weight_at_length(length_cm, charter_curve[1], charter_curve[2])

# Equation 1 of Meyer (2012): net lb = 6.921e-6 cm^3.24.
charter_curve <- c(6.921e-6, 3.24)

cm_per_unit <- c(mm = 0.1, cm = 1, `in` = 2.54)

# No halibut that an angler keeps is outside these lengths.
plausible_cm <- c(10, 300)

check_lengths <- function(lengths, by_port, name = "lengths") {
  rows <- with_subarea(check_table(lengths, "length_cm", c("subarea", "count"), name))
  if (!"count" %in% names(rows)) {
    numbers <- Filter(is.numeric, rows)
    classes <- is.numeric(rows$length_cm) && lists_classes(rows$length_cm, rows$subarea)
    doubt_counts(numbers, "Put the counts in one column called `count`.",
                 if (classes) frequency_headers(numbers[names(numbers) != "subarea"]))
    rows$count <- 1
  }
  note_pooling(rows, name)
  table <- list(
    subarea = one_spelling(check_labels(rows, "subarea", name)),
    length_cm = check_column(rows, "length_cm", name, min = plausible_cm[1],
                             max = plausible_cm[2]),
    count = check_column(rows, "count", name, min = 0, max = 1e12)
  )
  # An agency's file may have nothing but ports, which were then read as its subareas.
  port <- intersect(c("port", "subarea"), names(rows))[1]
  if (by_port) table$port <- check_labels(rows, port, name)
  vctrs::vec_slice(vctrs::new_data_frame(table), table$count > 0)
}

with_subarea <- function(rows) {
  if (!"subarea" %in% names(rows)) rows$subarea <- "all"
  rows
}

# Private fish, leased quota (guided angler fish, GAF), other areas and other years were caught
# under other rules. Agencies have many names for the sector, so its values give it away too.
note_pooling <- function(rows, name) {
  kinds <- paste0("^(sector|user|class|char_?non|charter|guided|gaf|mode|fishery|species|year|yr|",
                  "(iphc|reg|regulatory|iphc_reg|iphc_regulatory)_?area)",
                  "(n|_?(name|code|type|group|flag|fish))?$")
  differs <- function(column, header) {
    if (!is.atomic(column) || header %in% c("subarea", "length_cm", "count")) return(FALSE)
    named <- grepl(kinds, header_key(header))
    if (inherits(column, "Date")) {
      return(length(unique(stats::na.omit(format(unique(column), "%Y")))) > 1)
    }
    if (!named && is.numeric(column)) return(FALSE)
    values <- unique(label_key(unique(column)))
    length(values) > 1 && (named || any(values %in% c("private", "unguided", "noncharter", "gaf")))
  }
  mixed <- names(rows)[unlist(Map(differs, rows, names(rows)))]
  if (length(mixed) > 0) {
    inform(c("{.arg {name}} pools fish that differ in {.field {mixed}}.",
             i = "If that is not meant, keep only the charter fish of one area and year."))
  }
}

# The subareas with a harvest. `uncertain` adds those at 0 whose error may give them one.
check_harvest <- function(harvest, required = NULL, uncertain = FALSE) {
  values <- c("harvest", required)
  shares <- c(union("second_fish", unlist(charter_field("share"))), correlation_column(values))
  amounts <- paste0(values, "_se")
  freedom <- paste0(values, "_df")
  signed <- paste0(values, "_mean_error")
  rows <- with_subarea(check_table(harvest, values, c("subarea", shares, amounts, freedom, signed)))
  rows$subarea <- one_spelling(check_labels(rows, "subarea", "harvest"))
  check_unique(rows, "subarea", "harvest")
  rows$harvest <- check_column(rows, "harvest", "harvest", min = 0, max = 1e12)
  rules <- c(same_rule(shares, up_to(1, allow_na = TRUE)),
             same_rule(amounts, up_to(1e12, allow_na = TRUE)),
             same_rule(signed, bounded(min = -1e12, max = 1e12, allow_na = TRUE)))
  rows <- check_columns(rows, "harvest", rules)
  fished <- rows$harvest > 0
  if (uncertain) {
    errors <- rows[intersect(c("harvest_se", "harvest_mean_error"), names(rows))]
    fished <- Reduce(function(so_far, error) so_far | is.na(error) | error > 0, errors, fished)
  }
  if (!any(fished)) {
    abort(c("{.arg harvest$harvest} is 0 in every subarea.",
            i = if (any(rows[["harvest_se"]] > 0, na.rm = TRUE)) {
              "For the interval that its error gives, use {.fn project_charter} with {.arg draws}."
            }))
  }
  rows <- vctrs::vec_slice(rows, fished)
  vctrs::vec_slice(rows, order(label_key(rows$subarea), method = "radix"))
}

# A column of the harvest that is about to be used, so it may have no gaps.
harvest_column <- function(harvest, column) {
  values <- harvest[[column]] %||% numeric(nrow(harvest))
  if (anyNA(values)) {
    abort("{.arg harvest${column}} is NA for {.val {harvest$subarea[is.na(values)]}}. Fill it in.")
  }
  values
}

# For each subarea, the subarea whose sample it uses.
lenders <- function(subareas, borrow) {
  if (is.null(borrow)) return(subareas)
  if (!is.character(borrow) || anyNA(borrow)) {
    abort("{.arg borrow} must be like {.code c(\"Haines/Skagway\" = \"Juneau\")}, not
           {describe(borrow)}.")
  }
  borrowers <- label_key(names(check_named(borrow, "borrow")))
  note_unused(names(borrow)[!borrowers %in% label_key(subareas)], "borrow")
  lender <- unname(borrow[match(label_key(subareas), borrowers)])
  ifelse(is.na(lender), subareas, lender)
}

note_unused <- function(labels, name) {
  if (length(labels) == 0) return(invisible())
  inform("Ignored {.val {unique(labels)}} in {.arg {name}}, which no subarea in use is called.")
}

# Fish filed under a port count for its subarea, if that is wanted and has no fish under its own
# name.
gather_ports <- function(lengths, wanted) {
  labels <- unique(lengths$subarea)
  spare <- labels[!label_key(labels) %in% label_key(wanted)]
  if (length(spare) == 0) return(lengths)
  homes <- subarea_of_port(spare)
  moved <- label_key(homes) %in% setdiff(label_key(wanted), label_key(labels))
  if (any(moved)) {
    inform("Counted the fish from {.val {spare[moved]}} under {.val {unique(homes[moved])}}.")
    home <- homes[moved][match(lengths$subarea, spare[moved])]
    lengths$subarea <- ifelse(is.na(home), lengths$subarea, home)
  }
  if (!all(moved)) {
    inform("Left out the lengths from {.val {spare[!moved]}}, which no harvest uses.")
  }
  lengths
}

# `strata` has a row for each sample, stratum and length, in order, with the stratum's share of its
# sample. `sample` is the number of the sample for each of `subareas`.
match_samples <- function(lengths, subareas, ports, borrow = NULL, name = "lengths") {
  lender <- lenders(subareas, borrow)
  if (all(lengths$subarea == "all")) lender[] <- "all"
  lengths <- gather_ports(lengths, lender)
  samples <- unique(label_key(lender))
  sample <- match(label_key(lengths$subarea), samples)
  lacking <- !label_key(lender) %in% samples[unique(sample)]
  if (any(lacking)) {
    abort(c("{.arg {name}} has no sample for {.val {unique(lender[lacking])}}, which
             {.arg harvest} needs.",
            i = "Lend it another's sample, as in {.code borrow = c(\"{subareas[lacking][1]}\" =
                 \"{lengths$subarea[1]}\")}.",
            i = "There are samples for {.val {unique(lengths$subarea)}}."))
  }
  used <- vctrs::vec_slice(lengths, !is.na(sample))
  sample <- sample[!is.na(sample)]
  strata <- port_strata(used, ports)
  keys <- vctrs::new_data_frame(list(sample = sample, port = strata$port, share = strata$share,
                                     length_cm = used$length_cm))
  rows <- sum_by(keys, count = used$count)
  rows$stratum <- as.vector(vctrs::vec_group_id(rows[c("sample", "port")]))
  list(strata = vctrs::vec_slice(rows, rows$share > 0), sample = match(label_key(lender), samples))
}

# Each fish's stratum, and that stratum's share of the subarea's harvest. The ports of a subarea
# that `ports` does not list are pooled.
port_strata <- function(lengths, ports) {
  strata <- list(port = character(nrow(lengths)), share = rep(1, nrow(lengths)))
  if (is.null(ports)) return(strata)
  ports <- check_table(ports, c("subarea", "port", "harvest"))
  fish <- check_column(ports, "harvest", "ports", min = 0, max = 1e12)
  listed <- data.frame(subarea = label_key(check_labels(ports, "subarea", "ports")),
                       port = label_key(check_labels(ports, "port", "ports")))
  check_unique(listed, names(listed), "ports")
  sampled <- data.frame(subarea = label_key(lengths$subarea), port = label_key(lengths$port))
  weighted <- sampled$subarea %in% listed$subarea
  if (!any(weighted)) {
    abort("{.arg ports} names none of the sampled subareas, {.val {unique(lengths$subarea)}}.")
  }
  row <- vctrs::vec_match(sampled, listed)
  unlisted <- which(weighted & is.na(row))
  if (length(unlisted) > 0) {
    abort("{.arg ports} lacks {.val {lengths$port[unlisted[1]]}}, which was sampled in
           {.val {lengths$subarea[unlisted[1]]}}. Add its harvest.")
  }
  relevant <- listed$subarea %in% sampled$subarea
  note_unused(as.character(ports$subarea[!relevant]), "ports")
  unsampled <- which(relevant & fish > 0 & !seq_along(fish) %in% row)
  if (length(unsampled) > 0) {
    abort("{.arg ports} has harvest for {.val {as.character(ports$port[unsampled[1]])}}, which has
           no sample. Add it to the harvest of a sampled port.")
  }
  total <- stats::ave(fish, listed$subarea, FUN = sum)
  if (any(relevant & total == 0)) {
    abort("{.arg ports} has no harvest in {.val {ports$subarea[relevant & total == 0][1]}}.")
  }
  strata$port[weighted] <- sampled$port[weighted]
  strata$share[weighted] <- (fish / total)[row[weighted]]
  strata
}

# Forecast mean weights stand in for samples, as one fish of that weight each.
mean_weight_samples <- function(harvest, measures) {
  sized <- c(names(charter_field("needs_lengths", names(measures))),
             if (identical(measures$second_fish_max_size$method, "hybrid")) "second_fish_max_size")
  if (length(sized) > 0) abort("{.fn {sized[1]}} needs {.arg lengths}, which is NULL.")
  weight <- check_column(harvest, "mean_weight_lb", "harvest", min = 0.1, max = 1000)
  each <- seq_along(weight)
  length_cm <- length_at_weight(weight, charter_curve[1], charter_curve[2])
  list(strata = data.frame(sample = each, stratum = each, share = 1, count = 1, length_cm),
       sample = each)
}

#' The subarea of a sampled port
#'
#' Looks ports up in Table 1 of Meyer (2012), whatever their letter case and whether spaces or
#' underscores join their words. A name that joins ports of one subarea, such as "Craig/Klawock",
#' gives that subarea. Elfin Cove and Gustavus sample Glacier Bay in both Area 2C and Area 3A.
#'
#' @param port Names of ports.
#' @return The name of each port's subarea, or `NA` for a port that the table lacks.
#' @examples
#' subarea_of_port(c("Craig", "ELFIN_COVE", "Craig/Klawock", "Homer"))
#' @export
subarea_of_port <- function(port) {
  check_given(port, "port")
  if (!is.character(port) && !is.factor(port)) {
    abort("{.arg port} must be names of ports, not {describe(port)}.")
  }
  table <- read_published("meyer_table1_subareas")
  table <- table[table$sampled_ports != "None", ]
  ports <- strsplit(table$sampled_ports, "; ", fixed = TRUE)
  homes <- rep(table$subarea, lengths(ports))
  keys <- label_key(unlist(ports))
  known <- paste(keys, collapse = "|")
  by_value(label_key(port), function(names) {
    whole <- grepl(sprintf("^(%1$s)((and|[,;+])?(%1$s))*$", known), names)
    found <- rep(NA_character_, length(names))
    joined <- regmatches(names[whole], gregexpr(known, names[whole]))
    found[whole] <- vapply(joined, function(parts) {
      home <- unique(homes[match(parts, keys)])
      if (length(home) == 1) home else NA_character_
    }, "")
    found
  })
}
