# Real assessments. Every expected value is read from the report by read.table().
real_lines <- function(name) readLines(real_data_file("ss3", name, "Report.sso.gz"), warn = FALSE)

real_ss3 <- local({
  models <- list()
  function(name) {
    if (is.null(models[[name]])) models[[name]] <<- quiet_ss3(real_data_file("ss3", name))
    models[[name]]
  }
})

# The SPR target of each run. The reference points of the last two have looser tolerances, for
# areas and for a relative F that the report does not print.
spr_targets <- c(hake_2018 = 0.4, hake_2020 = 0.4, sablefish_2015_test = 0.45,
                 ai_pacific_cod_2024 = 0.4, petrale_2023_one_sex = 0.3, vermilion_snapper = 0.3,
                 simple_discard = 0.4, sablefish_2015_v324 = 0.45, swordfish_iotc = 0.4)

for (name in names(spr_targets)) {
  test_that(paste("the history and reference points of", name, "match its report"), {
    lines <- real_lines(name)
    expect_no_warning(model <- real_ss3(name))
    expect_lt(max(history_errors(model, lines)), 1e-4)
    status <- status_series(replay(model))
    expect_lt(worst_error(status$unfished[1], plain_derived(lines, "SSB_Virgin|SPB_Virgin")), 5e-5)
    expect_lt(worst_error(status$dynamic_unfished, plain_dynamic_unfished(lines)), 1e-4)
  })
}
