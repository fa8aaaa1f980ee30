# The frame around other sentences. The help of each command and argument is its doc comment, and
# only other languages have it here, as `command-NAME` and `values-ARGUMENT`.

lead-and-text = { $lead }: { $text }
lead-help = help
page-title = { $rule } ({ $level })
language-unknown = the languages are { $all }

## In English, clap and the system say the rest in their own words

heading-usage = Usage:{" "}
heading-commands = Commands:
heading-arguments = Arguments:
heading-options = Options:
heading-global-options = Global options:
help-default = [default: { $value }]
help-variable = [env: { $name }]
help-values = [possible values: { $values }]
help-exit-status = Exit status: 0 no error; 1 an error, or a warning under --deny-warnings; 2 could not check.

usage-unknown-argument = unexpected argument `{ $argument }`
usage-unknown-command = unknown command `{ $command }`
usage-missing = these arguments are missing: { $arguments }
usage-invalid = invalid value `{ $value }` for `{ $argument }`: { $cause }
usage-values = the values are { $values }
usage-needs-number = it must be a whole number
usage-out-of-range = it must lie in { $range }
usage-needs-value = `{ $argument }` needs a value
usage-extra-value = `{ $value }` is one value too many for `{ $argument }`
usage-count-of-values = `{ $argument }` has the wrong number of values
usage-repeated = `{ $argument }` may be given only once
usage-conflict = `{ $argument }` cannot be used with `{ $other }`
usage-not-utf8 = an argument is not UTF-8
usage-nearest = did you mean `{ $nearest }`?
usage-see-help = For more information, try `--help`.

system-not-found = no such file or folder
system-denied = permission denied
system-is-folder = it is a folder
system-no-folder = it is no folder
system-read-only = the file system is read-only
system-full = no space is left on the device
system-refused = the connection was refused
