package main

func Example() {
	main()
	// Output:
	// poses that reach [0.3 0.2 0.8]: 4
	//   base -146.3°, shoulder  85.4°, elbow   87.2°
	//   base -146.3°, shoulder 166.2°, elbow  -87.2°
	//   base   33.7°, shoulder  13.8°, elbow   87.2°
	//   base   33.7°, shoulder  94.6°, elbow  -87.2°
	// poses that reach [0.6 0 0.25]: 1
	//   base    0.0°, shoulder  36.9°, elbow  -90.0°
	// poses that reach [0.1 0.05 0.3]: 0
}
