# Groups of areas, such as regions or countries. Groups may overlap.

check_groups <- function(groups, run) {
  if (is.null(groups)) return(NULL)
  if (!rlang::is_bare_list(groups) || length(groups) == 0) {
    abort(c("{.arg groups} must be a named list of areas, not {describe(groups)}.",
            i = "For example {.code list(bsai = c(\"4A\", \"4B\", \"4CDE\"))}."))
  }
  known <- Reduce(intersect, lapply(run$results, `[[`, "areas"))
  groups <- Map(check_group, check_named(groups, "groups"), names(groups), seq_along(groups),
                list(known))
  if (run$keep == "summary") {
    abort(c("{.arg groups} needs each year's catches, but this run kept only a summary.",
            i = "Simulate again with {.code keep = \"series\"} and
                 {.code seed = {format(run$seed, scientific = FALSE)}}."))
  }
  groups
}

check_group <- function(areas, name, position, known) {
  refuse <- function(problem, remedy) {
    abort(c(paste("Group {position} of {.arg groups}, {.val {name}},", problem), i = remedy))
  }
  if (!(is.character(areas) || is.factor(areas)) || length(areas) == 0) {
    refuse("is not names of areas.", "The areas are {.val {known}}.")
  }
  areas <- as.character(areas)
  if (name %in% known) refuse("has the name of an area.", "Give it a name of its own.")
  if (!all(areas %in% known)) {
    refuse("has the unknown area {.val {setdiff(areas, known)[1]}}.",
           "The areas are {.val {known}}.")
  }
  if (anyDuplicated(areas)) {
    refuse("repeats the area {.val {areas[anyDuplicated(areas)]}}.", "Name each area once.")
  }
  areas
}

# The areas that a name stands for, which is that of an area or of a group. NA stands for all.
areas_of <- function(place, groups) if (!is.na(place)) groups[[place]] %||% place

# A result whose areas are the groups, with the channels that a summary reads.
group_result <- function(result, groups) {
  fields <- vctrs::new_data_frame(result$fields)
  kept <- which(fields$name %in% c("unfished", "dynamic_unfished", "female_catch"))
  parts <- lapply(seq_along(groups), function(group) {
    own <- which(fields$area %in% match(groups[[group]], result$areas))
    joined <- own[fields$name[own] %in% names(group_rules)]
    channels <- vctrs::vec_split(joined, fields[joined, c("name", "fleet")])$val
    series <- lapply(channels, function(rows) {
      slots <- fields[rows, c("area", "fleet")]
      group_rules[[fields$name[rows[1]]]](function(name = fields$name[rows[1]]) {
        result$series[vctrs::vec_match(data.frame(name, slots), fields[c("name", names(slots))]), ,
                      drop = FALSE]
      })
    })
    list(fields = replace(fields[vapply(channels, min, 0L), ], "area", group),
         series = do.call(rbind, series))
  })
  result$fields <- as.list(vctrs::vec_rbind(fields[kept, ], !!!lapply(parts, `[[`, "fields")))
  result$series <- do.call(rbind, c(list(result$series[kept, ]), lapply(parts, `[[`, "series")))
  result$areas <- names(groups)
  result
}

# How a channel's values in a group follow from its areas'. `of()` gives those, with a row for each
# area, and `of(name)` gives another channel of the same fisheries.
group_rules <- local({
  total <- function(of) colSums(of())
  in_all <- function(of) as.double(colMeans(of()) == 1)
  list(
    spawning_biomass = total, tcey = total, catch = total, landed = total,
    # A fleet with no limit adds nothing where it does not fish.
    limit = function(of) {
      is_idle <- is.na(of()) & of("catch") == 0
      replace(colSums(replace(of(), is_idle, 0)), colMeans(is_idle) == 1, NA)
    },
    at_floor = in_all, at_ceiling = in_all, limit_binds = function(of) as.double(colSums(of()) > 0),
    # The unmet share of the total demand. A limit of 0 hides an area's demand, so its size against
    # the others' is unknown. That year is then infinite, which leaves the mean undefined.
    effort_forgone = function(of) {
      forgone <- of()
      demand <- ifelse(forgone > 0, of("limit") / (1 - forgone), of("catch"))
      mean <- colSums(demand * forgone) / colSums(demand)
      is_alike <- colSums(forgone != rep(forgone[1, ], each = nrow(forgone))) == 0
      ifelse(is_alike, forgone[1, ], ifelse(is.na(mean), Inf, mean))
    }
  )
})
