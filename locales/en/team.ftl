# The files of a product, and a team's settings.

## Rules

rule-settings-hide-finding = A change does not hide a finding by its own edit of the settings
    .harm = a wrong version would be merged with the check that finds it switched off
    .advice = With `--base`, a change that edits the settings is judged by the earlier ones too. Correct the version, record an exception with `verlint allow`, or merge the new settings first.

## A change's edit of the settings

edit-hides-finding = this change's edit of { $path } hides { $rule }: { $finding }
    .label = would be reported
    .help = if the version is meant, record why with `verlint allow { $rule } --reason TEXT`
label-edited-setting = set by this change
former-settings-unusable = this change edits { $path }, and could not be judged by the earlier settings too: { $cause }

## A policy

policy-keeps-rule = the policy sets the level of { $rule }, so it is not allowed for this run; record an exception with `verlint allow`
policy-sets-scheme = the policy gives { $path } the scheme { $scheme }, so --scheme cannot choose another
scheme-from-policy = the policy says so

## Files that the settings name

scheme-of-named-file = its `[[package]]` names no other
not-one-version = { $path } must hold one version and nothing else
    .label = not the one version
    .help = if the file holds more, give its `[[package]]` a `pattern`
file-states-no-version = the file states no version
    .label = no version
version-not-plain = the version is written with an escape, an entity or a comment in it
    .label = not plain text
pattern-invalid = the pattern is no regular expression: { $cause }
pattern-needs-one-group = the pattern needs exactly one group, which holds the version; write any other as (?:…)
pattern-for-manifest = { $path } is read by its own format, and takes no pattern
pattern-finds-nothing = the pattern `{ $pattern }` matches nothing in this file
    .label = no version found
    .help = correct the `pattern` of its `[[package]]`
pattern-finds-several = the pattern finds both { $first } and { $second }
    .label = a second version
    .help = bring them into step, or narrow the `pattern` of its `[[package]]`
json-invalid = the file is not valid JSON: { $cause }
    .label = cannot be read from here
json-not-plain = npm refuses a package.json that is not plain JSON
    .label = not JSON
    .help = take out the comments
json-version-no-string = the version must be a string
    .label = needs quotes around its value
xml-invalid = the file is not valid XML: { $cause }
    .label = cannot be read from here
xml-unclosed = the element `{ $name }` is never closed
    .label = opened here
xml-too-deep = elements are nested more than { $most } deep
    .label = too deep
xml-is-no-pom = the file has no `project` element at its top, so it is no pom
    .label = not a pom
    .help = for another kind of XML, give its `[[package]]` a `pattern`
property-undefined = the property `{ $name }` is defined in no pom here, nor in .mvn/maven.config
    .label = cannot be worked out
    .help = give it a default in `properties`
properties-without-end = the version needs more than { $most } properties, or one that refers to itself
    .label = cannot be worked out
version-is-foreign-parents = { $path } has the version of its parent { $parent }, which this repository does not hold at that version; give the pom a `version` of its own
maven-snapshot-takes-no-commit = a Maven snapshot names no commit; leave out --commit
is-snapshot-already = { $version } is a snapshot already; name another with --to, or use --for release

## Lockstep

member-cannot-follow = nothing was written, because the lockstep member { $path } cannot follow to { $version }
member-is-ahead = it is at { $held } already
no-python-spelling = { $path } has no spelling for { $version }: Python knows only alpha, beta, rc and dev, with one number

## What `show` passed over

passed-over = passed over { $paths }: { $reason }
passed-over-many = passed over { $paths } and { $more } more: { $reason }
passed-excluded = matched by `exclude`
passed-foreign = in a folder of tests or of other people's code; a `[[package]]` brings one back
passed-upstreams = upstream's own, beside a 3.0 (quilt) package; a `[[package]]` brings one back
passed-link = a link to a manifest that is checked where it is
passed-template = a template, whose version is filled in later; name the file that holds the version in a `[[package]]`
passed-other-tool = a file of some other tool that uses the same name
passed-no-version = no version is stated
passed-not-named = checked only when a `[[package]]` names it
passed-member = only compared as a lockstep member
passed-python = read only as a lockstep member
passed-missing = named by a `[[package]]`, but there is no such file
passed-module = a module, whose version is checked in its parent

## Settings that are wrong, or ask for too much

setting-missing = the key { $key } is missing
setting-needs = the value here must be { $kind }
kind-string = a string in quotes
kind-boolean = true or false, without quotes
kind-list = a list; write [ … ], or [[NAME]] above each table
kind-table = a table of keys and values
settings-too-many = { $path } has more than { $most } entries for `{ $key }`
exclude-too-long = the patterns of `exclude` in { $path } have more than { $most } KiB
exclude-too-dear = the patterns of `exclude` in { $path } are too complex; name whole folders
pattern-too-long = the pattern is longer than { $most } bytes
pattern-too-big = the pattern takes more than { $most } KiB when it is compiled; write + or * in place of a large count
pattern-too-dear = the `pattern` for { $path } takes too many steps on that file; let it start with the text before the version, and end soon after it

## What only trusted settings may name

members-not-trusted = passed over { $paths }, outside the repository: { $remedy }
archive-not-trusted = an [[archive]] was not asked: { $remedy }
trusted-are-checkouts = only --policy, --config or the settings in your work tree may name that
trusted-are-bases = only --policy, --config or the base's settings may name that, and a change may not
trusted-is-policy = on a server only --policy or --config may name that
trusted-settings-unreadable = the archives to ask come from the base's settings, or the work tree's, which cannot be read
push-tip-unreadable = the commit that it replaces, { $commit }, cannot be read

## Conflicts

conflict-resolved = resolved and staged { $path }, which is now at { $version }
conflict-left = { $path } is left as it is for you to resolve, because { $cause }
conflict-elsewhere = more than its version and its newest entries is in conflict
conflict-is-repeat = this branch has that entry already; if it has the change too, skip the commit with --skip
conflict-was-edited = it has been edited since the conflict; `git checkout --merge` brings that back
conflict-both-shipped = both sides have shipped uploads of their own, and one side is at { $version }, so neither can get another number
merge-of-open-entry = the merge brings { $version }, which is still UNRELEASED; merge the commit of the last upload, or add `--to '{ $version }~'` to stay below the coming one
conflict-in-older-entry = both sides have edited the entry for { $version }; make it the same on both, or resolve the conflict by hand
conflict-open-and-finished = one side has finished an entry where the other has { $version } open
conflict-has-no-next = nothing says which version such an upload takes after { $version }; resolve the conflict by hand. Only where this branch's uploads are backports does `verlint bump --for backport` resolve it
conflict-in-upstream = one side brings upstream's { $upstream }, which does not sort above the other's { $version }
conflict-with-parent = the other side brings Debian's entries; run `verlint bump --for merge`
conflict-with-source = the other side brings a newer series' entries, and this branch needs its own on top; run `verlint bump --for backport`
conflict-is-on-parent = this side brings Debian's entries; merge it into the other, and run `verlint bump --for merge` there
conflict-of-upstreams = one side goes to { $ours }, and the other to { $theirs }
conflict-in-source = { $theirs } has an epoch, a version or a snapshot that the next release after { $ours } would lose
conflict-of-series = the new entry is for { $target }, and this line for { $line }; keep this branch's changelog and run `verlint bump`, or in a merge into backports run `verlint bump --for backport`

## Several packages

about-package = { $name }: { $cause }
several-refused = nothing was written, because of { $count ->
        [1] the package above
       *[other] the { $count } faults above
    }
nothing-to-bump = no package has work without a new version
dependents-keep-versions = these now require the new version, and need a release of their own: { $names }. One whose interface shows its types needs a breaking one
followers-take-least-step = these follow with the least step; one whose interface shows the types of what it follows needs --for breaking: { $names }
pinned-sibling = { $name } (which this crate pins to ={ $old }; give --package for each to move both)
others-keep-version = these had { $old } too, and keep it; where one should follow, edit it, or bump it too if it is a package: { $names }
autoreleases-need-commits = { $count } of the specs use %autorelease and stay as they are; each gets its new release with the next commit that changes a file in its folder
only-bump-takes-several = only `bump` takes several packages or a glob; name one
no-clones-here = this folder is in no repository, and holds no clone
status-incomplete = { $count } of the rows could not be read
status-option-needs-one-repository = --package and --published are for one repository; run `status` inside it
state-unreadable = unreadable
state-error = error
state-changed = changed
state-ready = ready
state-released = released
column-repository = Repository
column-released = Released
column-commits = Commits
column-state = State
column-next = Next
column-published = Published
