# Runs a program on the dana-test that DANA_TEST names, but dies on one.
case $1 in *hello.na) kill -9 $$ ;; esac
exec node "$DANA_TEST" run "$1"
