# Prints the libraries' header folders as system folders, so that their warnings are not ours.
packages <- trimws(strsplit(read.dcf("DESCRIPTION", "LinkingTo"), ",")[[1]])
folders <- vapply(packages, function(package) system.file("include", package = package), "")
writeLines(paste0("-isystem", c(R.home("include"), folders)))
