package main

func Example() {
	main()
	// Output:
	// (3.43, 2.52, -3.33) m, bias -0.84 m, above the floor: false
	// (4.00, 3.00, 0.97) m, bias 1.39 m, above the floor: true
}
