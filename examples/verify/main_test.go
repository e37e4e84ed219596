package main

func Example() {
	main()
	// Output:
	// V falls wherever 0 < V <= 2.3044: proved
	// V falls wherever 0 < V <= 2.3045: refuted
	//   it does not near the line y = -0.9*x
}
