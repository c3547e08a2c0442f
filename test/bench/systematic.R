# The same lottery in floating point, with no hashing and no minimum. Prints the seconds that the call alone took,
# how far the seats are from the house, and the process's peak memory in KiB.
#   Rscript systematic.R FILE.csv SEATS
arguments <- commandArgs(trailingOnly = TRUE)
population <- as.numeric(read.csv(arguments[1])$population)
seats <- as.numeric(arguments[2])
quota <- seats * population / sum(population)
invisible(loadNamespace("sampling"))

start <- Sys.time()
extra <- sampling::UPrandomsystematic(quota - floor(quota))
seconds <- as.numeric(Sys.time() - start, units = "secs")

status <- if (file.exists("/proc/self/status")) readLines("/proc/self/status") else "VmHWM: 0"
cat(seconds, sum(floor(quota) + round(extra)) - seats, gsub("\\D", "", grep("VmHWM", status, value = TRUE)))
