# Makes the built-in key maps from the files that it is given.

BEGIN {
    print "/* Made from the keymaps folder by keymaps.awk. */"
    print "#include \"ui/input/keymap.h\"\n"
    print "const struct builtin_keymap builtin_keymaps[] = {"
}

FNR == 1 {
    name = FILENAME
    sub(/.*\//, "", name)
    printf "%s{\"%s\", (const char *const[]){\n", (NR > 1 ? "NULL}},\n" : ""), name
}

{
    gsub(/["\\]/, "\\\\&")
    print "\"" $0 "\","
}

END { print "NULL}},\n};" }
