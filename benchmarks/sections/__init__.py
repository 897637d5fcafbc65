"""The sections of the benchmark. Each public function measures one thing, and prints its table."""
