texconfig.jobname = "other"
