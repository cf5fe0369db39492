"""A sample recovery boiler, made through the ordinary services. Its devices and results are invented."""
