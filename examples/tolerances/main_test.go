package main

func Example() {
	main()
	// Output:
	// 1% resistor: v in [0.57, 0.58] V, i in [4.2, 4.6] mA
	// 5% resistor: v in [0.57, 0.58] V, i in [4.1, 4.8] mA
}
