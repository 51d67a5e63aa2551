# The IPHC's results that iphc_model() is fitted to, and the same quantities from a model's numbers.
# tools/fit-iphc-model.R uses these too. `read` gives a data file by name, and `last` is the last
# year of the assessment's data: 2024, or 2019 for the check of the method.
iphc_data <- function(read, last = 2024) {
  series <- read("stocksmart_halibut_series.csv")
  series <- series[series$assessment_id == if (last == 2024) 13710 else 9826, ]
  of_metric <- function(metric, years = 1996:last) {
    series[series$metric == metric & series$year %in% years, c("year", "value")]
  }
  shares <- read("iphc_stock_distribution_1993_2020.csv")
  in_bsai <- tapply(shares$percent * startsWith(shares$area, "4"), shares$year, sum)
  trawl <- read("ebs_trawl_halibut_biomass_derived.csv")
  assessed <- read("iphc2020_timeseries.csv")
  # The late year classes were not known in 2019. They have their own standard errors.
  classes <- assessed[assessed$year %in% 1992:(if (last == 2024) 2016 else 2012), ]
  errors <- read("coast/iphc2020_recruit_deviations.csv")
  until_last <- function(table) table[table$year <= last, ]
  list(
    last = last, spawning_biomass = of_metric("Abundance"),
    # The IPHC put spawning biomass in 2025 at 149 Mlb.
    today = if (last == 2024) 149 else of_metric("Abundance", last + 1)$value,
    spr = of_metric("Fmort"),  # labelled 1 - SPR at its source, but it is the SPR
    survey_share = until_last(data.frame(
      year = as.numeric(names(in_bsai)),
      value = c(in_bsai / tapply(shares$percent, shares$year, sum))
    )),
    trawl_index = until_last(data.frame(year = trawl$year,
                                        value = trawl$biomass_t)[trawl$year >= 1998, ]),
    recruits = data.frame(
      year = classes$year + 1, value = pmax(5, classes$recruits_age0_thousands / 1000),
      sd = ifelse(classes$year <= 2012, 0.35, errors$se[match(classes$year, errors$year_class)])
    ),
    removals = until_last(iphc_removals(assessed, read("iphc_area_series_1974_2012.csv")))
  )
}

# Mlb by fleet, area and year. ?iphc_model lists the assumptions.
iphc_removals <- function(assessed, by_area) {
  assessed <- assessed[assessed$year %in% 1996:2020, ]
  sector <- function(...) rowSums(assessed[paste0(c(...), "_klb")]) / 1000
  bycatch <- c(sector("bycatch"), rep(4.5, 4))
  sport <- c(sector("recreational", "subsistence"), rep(7, 4))
  directed <- c(sector("commercial", "commercial_discards"),
                0.95 * c(39.0, 41.22, 36.97, 35.28) - 4.5 - 7)
  area_4 <- by_area[startsWith(by_area$area, "4") & by_area$year >= 1996, ]
  in_bsai <- 0.15 * directed
  in_bsai[1:17] <- tapply(area_4$total_removals_Mlb, area_4$year, sum) - 0.6 * bycatch[1:17]
  removals <- expand.grid(
    fleet = c("directed", "sport", "psc_amendment_80", "psc_trawl", "psc_longline"),
    area = c("bsai", "other"), year = 1996:2024, stringsAsFactors = FALSE
  )
  removals$catch <- c(rbind(in_bsai, 0, outer(0.6 * c(0.9 * 0.75, 0.9 * 0.25, 0.1), bycatch),
                            directed - in_bsai, sport, outer(0.4 * c(0, 0.9, 0.1), bycatch)))
  removals
}

# `biomass` is an array of age, sex, area and year; the selectivities run by age and sex.
iphc_surveys <- function(biomass, setline, trawl) {
  seen <- colSums(biomass * setline, dims = 2)
  list(survey_share = seen[1, ] / colSums(seen),
       trawl_index = colSums(biomass * trawl * (1:30 <= 8), dims = 2)[1, ])
}
