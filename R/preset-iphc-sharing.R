# The sharing plans and bycatch limits of policy_iphc(), as arguments of policy_abm().

# The charter fishery's part of the combined limit in Areas 2C and 3A (50 CFR 300, subpart E). Each
# tier starts at `from_lb`, and gives a share or a fixed amount. The two agree where they meet.
charter_tiers <- data.frame(
  area = rep(c("2C", "3A"), c(3, 5)),
  from_lb = c(0, 5e6, 5.755e6, 0, 10e6, 10.8e6, 20e6, 25e6),
  share = c(0.183, NA, 0.159, 0.189, NA, 0.175, NA, 0.14),
  fixed_lb = c(NA, 915000, NA, NA, 1.89e6, NA, 3.5e6, NA)
)

# In round tonnes: Amendment 80, other trawlers with the Community Development Quota, and other
# gear in the BSAI; and then trawlers and other gear in the Gulf of Alaska.
static_bycatch_limits <- function() round_tonnes_to_net_mlb(c(1745, 745 + 315, 710, 1705, 270))

two_area_sharing <- function(adopted) {
  tceys <- proportions(adopted_tceys[["2024"]])
  c(list(
    bycatch = data.frame(
      fleet = c("psc_amendment_80", "psc_trawl", "psc_longline", "psc_trawl", "psc_longline"),
      area = rep(c("bsai", "other"), 3:2), limit = static_bycatch_limits(),
      demand = c(0.75 * 2.43, 0.25 * 2.43, 0.27, 1.62, 0.18),
      deducted = c(0.72, 0.72, 0.93, 0.78, 0.93)
    ),
    surveys = survey_design(iphc_selectivity("setline")),
    directed_shares = data.frame(fleet = "sport", area = "other", share = 0.26)
  ), if (adopted) {
    list(tcey_shares = c(bsai = sum(tceys[area_4])), directed_use = calibrated_use("directed_use"))
  } else {
    list(relative_rate = c(bsai = 0.75))
  })
}

calibrated_use <- function(name) {
  use <- read_extdata(file.path("iphc_fit", name))
  stats::setNames(use$share, use$area)
}

regulatory_sharing <- function(adopted, agreements) {
  hare <- hare_area_removals()
  # The model's coastwide removals of 2024.
  totals <- c(directed = 0.95 * 35.28 - 7 - 4.5, sport = 7, bycatch = 4.5)
  last <- removals_by_fleet(derived_sectors(2024, totals, hare))
  last <- last[last$catch > 0, ]
  c(list(
    bycatch = regulatory_bycatch(last[is_bycatch_name(last$fleet), ], hare), psc_area = area_4,
    other_removals = last[last$fleet == "sport" & !last$area %in% c("2A", "2B"), ],
    surveys = survey_design(iphc_selectivity("setline"), trawl_area = c("4A", "4CDE")),
    directed_shares = vctrs::vec_rbind(
      data.frame(fleet = "sport", area = c("2A", "2B"), from = 0, share = c(0.45, 0.21)),
      data.frame(fleet = "charter", charter_tiers[c("area", "share")],
                 from = charter_tiers$from_lb / 1e6, fixed = charter_tiers$fixed_lb / 1e6)
    )
  ), if (adopted) {
    list(tcey_shares = proportions(adopted_tceys[["2024"]]),
         directed_use = calibrated_use("area_use"))
  } else {
    list(relative_rate = stats::setNames(rep(0.75, 4), c("3B", area_4)),
         tcey_shares = if (agreements) {
           data.frame(area = c("2A", "2B"), fixed = c(1.65, NA), share = c(NA, 0.2),
                      weight = c(NA, 0.7))
         })
  })
}

# Each Alaskan limit spans three areas, whose rows divide it by their `last` catches. No limit is
# known for 2A and 2B, so their bycatch stays as it was.
regulatory_bycatch <- function(last, hare) {
  region <- ifelse(last$area %in% area_4, "bsai", ifelse(last$area %in% c("2A", "2B"), NA, "gulf"))
  pool <- ifelse(is.na(region), NA, paste0(region, sub("^psc", "", last$fleet)))
  limits <- static_bycatch_limits()
  names(limits) <- c("bsai_amendment_80", "bsai_trawl", "bsai_longline", "gulf_trawl",
                     "gulf_longline")
  share <- last$catch / tapply(last$catch, pool, sum)[pool]
  data.frame(last[c("fleet", "area")],
             limit = ifelse(is.na(pool), last$catch, limits[pool] * share),
             demand = ifelse(is.na(pool), Inf, last$catch),
             deducted = unname(1 - hare[last$area, "small"] / hare[last$area, "bycatch"]), pool)
}
