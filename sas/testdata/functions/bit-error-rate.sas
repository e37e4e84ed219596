# The ratio of signal to noise, in decibels, that gives one error in 10^12 bits.
erfc(sqrt(r))/2 = 1e-12
dB = 10*log10(r)
