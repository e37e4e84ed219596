package main

func Example() {
	main()
	// Output:
	// signal 0.00: 0.000 (stable)
	// signal 0.02: 0.039 (stable)
	// signal 0.04: 0.086 (stable)
	// signal 0.06: 0.148 (stable) 0.655 (unstable) 1.124 (stable)
	// signal 0.08: 0.263 (stable) 0.437 (unstable) 1.263 (stable)
	// signal 0.10: 1.365 (stable)
	// two states merge at signal 0.0474858554
	// two states merge at signal 0.0833856530
}
