# Makes the catalogue's C tables. Give it models, traits, choices, settings, keys, profiles and
# rules, in that order. A row that names something unknown stops the build.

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

function row_address(name) {
    return name in first_row ? "&catalog_settings[" first_row[name] "]" : "NULL"
}

# Sorts the rows that `list` holds from index 0, by their `key`. Equal ones keep their order.
function sort_rows(list, count, key,    i, j, row) {
    for (i = 1; i < count; i++) {
        row = list[i]
        for (j = i; j > 0 && key[list[j - 1]] > key[row]; j--)
            list[j] = list[j - 1]
        list[j] = row
    }
}

function settings_tables(    i, by_rank, following, rows) {
    for (i = 0; i < names_count; i++)
        by_rank[i] = by_name[i]
    sort_rows(by_rank, names_count, setting_rank)
    sort_rows(by_name, names_count, setting_name)
    for (i = 0; i + 1 < names_count; i++)
        following[by_rank[i]] = setting_name[by_rank[i + 1]]
    for (i = 0; i < settings; i++)
        rows = rows "{" setting_fields[i] ",.first=" row_address(setting_name[i]) \
            ",.selector=" row_address(trait_selector[setting_rank[i]]) \
            ",.following=" row_address(following[i]) ",.is_selector=" (setting_name[i] in selects) "},\n"
    table("setting", "settings", rows)
    printf "const struct setting *const catalog_first_setting = &catalog_settings[%d];\n", by_rank[0]
    print "const struct setting *const catalog_by_name[] = {"
    for (i = 0; i < names_count; i++)
        print "&catalog_settings[" by_name[i] "],"
    print "};\nconst size_t catalog_name_count = COUNT_OF(catalog_by_name);\n"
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
    selects[trait_selector[traits] = $2] = 1
    trait_fields[traits] = sprintf(".rank=%d,.slow=SECONDS(%d),.read_on=%s,.unit=%s,.traits=%s",
        traits, $3, model_set($4), string($5), flags)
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
    # A text that can be written is a name, whose note starts with its length.
    type = $3 == "text" && $4 ~ /w/ ? "name" : $3
    if (type == "table" || type == "name")
        extra = extra sprintf(".size=%d,", $3 == "name" ? 10 : $9 + 0)
    setting_rank[settings + 0] = first_trait($1, $2)
    setting_name[settings + 0] = $1
    if (!($1 in first_row))
        by_name[names_count++] = first_row[$1] = settings + 0
    settings++
    row = sprintf(".name=%s,.code=%s,.type=TYPE_%s,.readable=%s,.writable=%s,", string($1),
                  string($2), toupper(type), $4 ~ /r/ ? "true" : "false", $4 ~ /w/ ? "true" : "false")
    setting_fields[settings - 1] = row ".models=" model_set($5) ",.unverified=" model_set($6) \
        ",.source=" string($8) ",.note=" string($9) "," extra trait_fields[first_trait($1, $2)]
}

file == 5 {
    key_rows = key_rows "{" string($1) ",0x" $2 "," model_set($3) "," string($4) "," string($5) "},\n"
}

file == 6 {
    profile_rows = profile_rows "{" string($1) "," string($2) "," model_set($3) "},\n"
}

file == 7 {
    if ($1 != "." && $2 != "key-spelled" && !($1 in first_row))
        die("no setting " $1)
    kind = toupper($2)
    gsub(/-/, "_", kind)
    rule_rows = rule_rows "{RULE_" kind "," string($1) "," model_set($3) "," string($4) "},\n"
}

END {
    if (failed)
        exit 1
    for (id in choice_count)
        die("choices.tsv names " id ", which is not in settings.tsv")
    table("model", "models", model_rows)
    settings_tables()
    table("rule", "rules", rule_rows)
    table("key", "keys", key_rows)
    table("profile_rule", "profile_rules", profile_rows)
}
