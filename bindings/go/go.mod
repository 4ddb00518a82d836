module prefixcode

go 1.24
