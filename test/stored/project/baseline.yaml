# Tests that are known to fail, for each implementation, as "path: reason". The reason is optional.
format: 1
known-failures:
  reference:
    tests/half.na:
    tests/hang.na:
  dies:
    tests/half.na:
    tests/hang.na:
    tests/hello.na:
