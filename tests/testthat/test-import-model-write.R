odd_names <- c("=1+1", "007", "Ch\u00e2tham, \"north\"")

models_to_store <- list(
  preset = halibut_model(size_limit = 81, growth = weight_scenario(1 / 3, 7, 0.1, 0.9)),
  density = ccc_model("3A"),
  random = do.call(operating_model, random_inputs(5, "mid", sigma = 0.3)),
  odd = small_stock(
    recruitment = known_recruits(data.frame(year = 2002:2001, recruits = c(1e-7, 123456.789)),
                                 share = stats::setNames(rep(1 / 3, 3), odd_names)),
    fleets = data.frame(fleet = c("F", "1"), selectivity = 1, retention = c(NA, 0.5)),
    movement = data.frame(from = character(), to = character(), rate = double()),
    plus_group = FALSE
  )
)

test_that("a model comes back identical from a folder and from a workbook", {
  skip_if_not_installed("writexl")
  for (model in models_to_store) {
    expect_identical(read_model(stored(model)), model)
    expect_identical(read_model(stored(model, ".xlsx")), model)
  }
  expect_match(readLines(file.path(stored(models_to_store$odd), "areas.csv"))[2], "^'=1")
})

test_that("writing never overwrites by surprise, and never leaves half a model", {
  skip_if_not_installed("writexl")
  unwritable <- small_stock(fleets = data.frame(fleet = "line ", selectivity = 1))
  for (extension in c("", ".xlsx")) {
    path <- stored(extension = extension)
    expect_refusal(write_model(small_stock(), path), "overwrite = TRUE")
    expect_refusal(write_model(unwritable, path, overwrite = TRUE), "would not read back")
    expect_identical(read_model(path), halibut_model())
    write_model(small_stock(), path, overwrite = TRUE)
    expect_identical(read_model(path), small_stock())
    expect_equal(list.files(dirname(path), all.files = TRUE, no.. = TRUE), basename(path))
  }
  folder <- stored()
  writeLines("mine", file.path(folder, "notes.txt"))
  expect_refusal(write_model(small_stock(), folder, overwrite = TRUE), "notes.txt")
  expect_refusal(write_model(small_stock(), file.path(folder, "a", "b")), "does not exist")
})

test_that("models, policies and runs survive saveRDS() into a new process", {
  skip_if_not_installed("callr")
  rule <- policy_custom(function(year, observed) data.frame(fleet = "directed", catch = 3))
  environment(rule$rule) <- globalenv()
  policies <- list(abm = policy_abm(psc = psc_index(c(trawl = 1))), rule = rule)
  run <- suppressMessages(simulate(halibut_model(), 3, years = 5, policy = policies))
  file <- withr::local_tempfile(fileext = ".rds")
  saveRDS(run, file)
  series <- callr::r(args = list(file), function(file) {
    run <- readRDS(file)
    library(halibut)
    again <- simulate(run$models[[1]], run$nsim, run$seed, run$years, run$policies)
    list(catch_series(run), catch_series(again))
  })
  expect_identical(series, list(catch_series(run), catch_series(run)))
  run$format_version <- 99
  expect_refusal(stock_series(run), "later release")
})

test_that("what a file browser leaves in a folder neither blocks the model nor is lost", {
  folder <- stored(small_stock())
  litter <- file.path(folder, c("desktop.ini", "Thumbs.db", ".DS_Store", "._biology.csv"))
  for (file in litter) writeLines("kept", file)
  write_model(halibut_model(), folder, overwrite = TRUE)
  expect_identical(read_model(folder), halibut_model())
  expect_identical(unname(vapply(litter, readLines, "")), rep("kept", 4))
})

test_that("a link to a model stays a link, and a linked table is not cut loose", {
  skip_on_os("windows")
  skip_if_not_installed("writexl")
  changed <- small_stock(plus_group = FALSE)
  for (extension in c(".xlsx", "")) {
    target <- stored(small_stock(), extension)
    link <- file.path(dirname(target), paste0("link", extension))
    file.symlink(basename(target), link)
    write_model(changed, link, overwrite = TRUE)
    expect_identical(read_model(target), changed)
    expect_identical(Sys.readlink(link), basename(target))
  }
  file.rename(file.path(target, "fleets.csv"), file.path(dirname(target), "shared.csv"))
  file.symlink("../shared.csv", file.path(target, "fleets.csv"))
  expect_refusal(write_model(changed, target, overwrite = TRUE), "fleets.csv.*symbolic link")
})

test_that("a negative setting is written and read back", {
  model <- small_stock(recruitment = beverton_holt(100, 0.8, sigma = 0.4, rho = -0.25),
                       growth = weight_scenario(sigma = 0.1, rho = -0.5))
  for (extension in c("", ".xlsx")) {
    path <- withr::local_tempfile(fileext = extension)
    write_model(model, path)
    expect_identical(read_model(path), model)
  }
})
