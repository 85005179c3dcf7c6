# Makes the catalogue's C tables. Give it models, traits, choices, settings, keys and profiles, in
# that order. A row that names something unknown stops the build.

function die(message) {
    printf "%s:%d: %s\n", FILENAME, FNR, message > "/dev/stderr"
    failed = 1
    exit 1
}

function string(cell) {
    if (cell == ".")
        return "\"\""
    gsub(/"/, "\\\"", cell)
    return "\"" cell "\""
}

function model_set(cell,    words, count, i, out) {
    if (cell == ".")
        return "0"
    if (cell == "all")
        return "ALL_MODELS"
    count = split(cell, words, " ")
    for (i = 1; i <= count; i++) {
        if (!(words[i] in bits))
            die("no model or series " words[i])
        out = out (i > 1 ? "|" : "") bits[words[i]]
    }
    return out
}

function first_trait(name, code,    i) {
    for (i = 1; i <= traits; i++)
        if (name ~ trait_pattern[i] || ("code:" code) ~ trait_pattern[i])
            return i
    die("no row of traits.tsv matches " name)
}

function table(type, name, rows) {
    printf "const struct %s catalog_%s[] = {\n%s};\n", type, name, rows
    printf "const size_t catalog_%s_count = COUNT_OF(catalog_%s);\n\n", type, name
}

BEGIN {
    FS = "\t"
    print "/* Made from the catalogue's TSV files by tables.awk. */"
    print "#include \"catalog/catalog.h\"\n"
}

FNR == 1 { file++; columns = NF; next }
NF != columns { die("expected " columns " cells") }

file == 1 {
    if (models == 64)
        die("a model_set holds 64 models")
    if (!($3 in series))
        series[$3] = series_count++
    bits[$1] = "(UINT64_C(1)<<" (models++) ")"
    members[$3] = members[$3] (members[$3] == "" ? "" : "|") bits[$1]
    bits[$3] = members[$3]
    names = ""
    for (i = 1; i <= split($4, words, " "); i++)
        names = names string(words[i]) ","
    model_rows = model_rows sprintf("{%s,%s,%s,%d,{%s},%s,%s},\n", string($1), string($2),
        string($3), series[$3], names, $5 == "yes" ? "true" : "false", string($6))
}

file == 2 {
    pattern = $1
    gsub(/\*/, ".*", pattern)
    trait_pattern[++traits] = "^" pattern "$"
    flags = "0"
    for (i = 1; $6 != "." && i <= split($6, words, " "); i++)
        flags = flags "|TRAIT_" toupper(words[i])
    trait_fields[traits] = sprintf(".rank=%d,.selector=%s,.slow=SECONDS(%d),.read_on=%s,.unit=%s,.traits=%s",
        traits, string($2), $3, model_set($4), string($5), flags)
}

file == 3 {
    id = $1 " " $2
    choice_count[id]++
    choice_rows[id] = choice_rows[id] sprintf("{%s,%s,%d,%s},\n", string($3),
        $4 == "NUL" ? "\"\"" : string($4), $4 == "NUL" ? 1 : length($4), model_set($5))
}

file == 4 {
    if (($1 in seen) && $1 != last_name)
        die("the rows of " $1 " must stand together")
    seen[$1] = last_name = $1
    id = $1 " " $2
    extra = ""
    if (id in choice_count) {
        printf "static const struct choice choices_%d[] = {\n%s};\n", FNR, choice_rows[id]
        extra = sprintf(".choices=choices_%d,.choice_count=%d,", FNR, choice_count[id])
        delete choice_count[id]
    }
    if (split($7, range, /\.\./) == 2)
        extra = extra sprintf(".low=%d,.high=%d,", range[1], range[2])
    if ($3 == "table")
        extra = extra sprintf(".table_size=%d,", $9 + 0)
    setting_rows = setting_rows sprintf("{.name=%s,.code=%s,.type=TYPE_%s,.readable=%s,.writable=%s,",
        string($1), string($2), toupper($3), $4 ~ /r/ ? "true" : "false", $4 ~ /w/ ? "true" : "false")
    setting_rows = setting_rows ".models=" model_set($5) ",.unverified=" model_set($6) ",.source=" \
        string($8) ",.note=" string($9) "," extra trait_fields[first_trait($1, $2)] "},\n"
}

file == 5 {
    key_rows = key_rows "{" string($1) ",0x" $2 "," model_set($3) "," string($4) "," string($5) "},\n"
}

file == 6 {
    profile_rows = profile_rows "{" string($1) "," string($2) "," model_set($3) "},\n"
}

END {
    if (failed)
        exit 1
    for (id in choice_count)
        die("choices.tsv names " id ", which is not in settings.tsv")
    table("model", "models", model_rows)
    table("setting", "settings", setting_rows)
    table("key", "keys", key_rows)
    table("profile_rule", "profile_rules", profile_rows)
}
