# Completion of dila for fish. The candidates come from the program, which opens no connection.

function __dila_complete
    set -l words (commandline -opc)
    set -l partial (commandline -ct)
    for item in ($words[1] --complete $words[2..] "$partial" 2>/dev/null)
        if test "$item" = @file
            __fish_complete_path "$partial"
        else
            printf '%s\n' $item
        end
    end
end

complete -c dila -f -a '(__dila_complete)'
