# 产品的各个文件，以及团队配置。

## 规则

rule-settings-hide-finding = 一次改动不能靠顺带修改配置来掩盖自己的问题
    .harm = 错误的版本号会被合并，而能发现它的检查已被关掉
    .advice = 使用 `--base` 时，修改了配置的改动还会按原先的配置再检查一遍。请更正版本号，用 `verlint allow` 记录例外，或先单独合并新的配置。

## 改动对配置的修改

edit-hides-finding = 这次改动对 { $path } 的修改掩盖了 { $rule }：{ $finding }
    .label = 本应报告
    .help = 如果版本号确是本意，请用 `verlint allow { $rule } --reason TEXT` 记录原因
label-edited-setting = 由这次改动设置
former-settings-unusable = 这次改动修改了 { $path }，但无法再按原先的配置检查：{ $cause }

## 团队策略

policy-keeps-rule = 团队策略规定了 { $rule } 的级别，不能只为本次运行放行；请用 `verlint allow` 记录例外
policy-sets-scheme = 团队策略为 { $path } 指定了版本规范 { $scheme }，不能用 --scheme 另选
scheme-from-policy = 由团队策略指定

## 配置中指定的文件

scheme-of-named-file = 它的 `[[package]]` 没有另行指定
not-one-version = { $path } 中只能有一个版本号，不能有别的内容
    .label = 不是那个唯一的版本号
    .help = 如果文件还有其他内容，请为它的 `[[package]]` 加上 `pattern`
file-states-no-version = 文件中没有写版本号
    .label = 没有版本号
version-not-plain = 版本号中夹有转义、实体或注释
    .label = 不是纯文本
pattern-invalid = pattern 不是有效的正则表达式：{ $cause }
pattern-needs-one-group = pattern 必须有且只有一个捕获组，用来匹配版本号；其他分组请写成 (?:…)
pattern-for-manifest = { $path } 按它自己的格式读取，不能指定 pattern
pattern-finds-nothing = pattern `{ $pattern }` 在此文件中没有匹配项
    .label = 找不到版本号
    .help = 更正它的 `[[package]]` 中的 `pattern`
pattern-finds-several = pattern 同时匹配到了 { $first } 和 { $second }
    .label = 第二个版本号
    .help = 把它们改成一致，或收紧它的 `[[package]]` 中的 `pattern`
json-invalid = 文件不是有效的 JSON：{ $cause }
    .label = 从这里起无法解析
json-not-plain = package.json 不是标准的 JSON，npm 不接受
    .label = 不是 JSON
    .help = 去掉注释
json-version-no-string = 版本号必须是字符串
    .label = 值需要加引号
xml-invalid = 文件不是有效的 XML：{ $cause }
    .label = 从这里起无法解析
xml-unclosed = 元素 `{ $name }` 没有闭合
    .label = 从这里开始
xml-too-deep = 元素嵌套超过 { $most } 层
    .label = 嵌套太深
xml-is-no-pom = 文件的根元素不是 `project`，所以不是 pom
    .label = 不是 pom
    .help = 如果是其他 XML，请为它的 `[[package]]` 加上 `pattern`
property-undefined = 这里的各个 pom 和 .mvn/maven.config 都没有定义属性 `{ $name }`
    .label = 无法确定
    .help = 在 `properties` 中给它一个默认值
properties-without-end = 版本号用到的属性超过 { $most } 个，或有属性引用了自身
    .label = 无法确定
version-is-foreign-parents = { $path } 沿用父项目 { $parent } 的版本号，而本仓库中没有该版本的父项目；请在这个 pom 中写上自己的 `version`
maven-snapshot-takes-no-commit = Maven 快照不含提交哈希，请去掉 --commit
is-snapshot-already = { $version } 已经是快照；请用 --to 另行指定，或使用 --for release

## Lockstep

member-cannot-follow = lockstep 成员 { $path } 无法跟着改为 { $version }，因此没有写入
member-is-ahead = 它已经是 { $held }
no-python-spelling = { $path } 无法表示 { $version }：Python 只认 alpha、beta、rc 和 dev，且只能带一个数字

## `show` 略过的文件

passed-over = 已略过 { $paths }：{ $reason }
passed-over-many = 已略过 { $paths } 以及另外 { $more } 个：{ $reason }
passed-excluded = 被 `exclude` 排除
passed-foreign = 位于测试或第三方代码的目录中；可以用 `[[package]]` 纳入检查
passed-upstreams = 是上游自带的，旁边已有 3.0 (quilt) 软件包；可以用 `[[package]]` 纳入检查
passed-link = 是链接，所指的清单文件会在原处检查
passed-template = 是模板，版本号稍后才填入；请在 `[[package]]` 中写明存放版本号的文件
passed-other-tool = 是其他工具的同名文件
passed-no-version = 没有写版本号
passed-not-named = 只有在 `[[package]]` 中写明才会检查
passed-member = 只作为 lockstep 成员参与比较
passed-python = 只有作为 lockstep 成员才会读取
passed-missing = `[[package]]` 中写了它，但文件不存在
passed-module = 是子模块，版本号在父项目中检查

## 有误或要求过多的配置

setting-missing = 缺少键 { $key }
setting-needs = 此处的值必须是{ $kind }
kind-string = 加了引号的字符串
kind-boolean = 不加引号的 true 或 false
kind-list = 列表；请写成 [ … ]，或在每个表上方写 [[NAME]]
kind-table = 由键和值组成的表
settings-too-many = { $path } 中 `{ $key }` 的条目超过了 { $most } 个
exclude-too-long = { $path } 中 `exclude` 的模式超过了 { $most } KiB
exclude-too-dear = { $path } 中 `exclude` 的模式过于复杂；请直接写整个目录
pattern-too-long = pattern 超过了 { $most } 字节
pattern-too-big = pattern 编译后超过了 { $most } KiB；请用 + 或 * 代替很大的重复次数
pattern-too-dear = { $path } 的 `pattern` 在该文件上所需的步数过多；请让它从版本号前面的文字开始，并在版本号之后尽早结束

## 只有可信配置才能指定的内容

members-not-trusted = 已跳过仓库之外的 { $paths }：{ $remedy }
archive-not-trusted = 有一个 [[archive]] 没有查询：{ $remedy }
trusted-are-checkouts = 只有 --policy、--config 或你的工作区中的配置才能指定它
trusted-are-bases = 只有 --policy、--config 或基准分支的配置才能指定它，改动本身不能
trusted-is-policy = 在服务器上只有 --policy 或 --config 才能指定它
trusted-settings-unreadable = 要查询的软件源取自基准分支或工作区的配置，但该配置无法读取
push-tip-unreadable = 无法读取它所取代的提交 { $commit }

## 冲突

conflict-resolved = 已解决 { $path } 的冲突并暂存，现在的版本号是 { $version }
conflict-left = 没有改动 { $path }，因为{ $cause }
conflict-elsewhere = 除版本号和最新的条目之外，还有其他内容冲突
conflict-is-repeat = 本分支已有该条目；如果相应的修改也已存在，请用 --skip 跳过这个提交
conflict-was-edited = 冲突发生后它被编辑过；`git checkout --merge` 可以恢复冲突时的状态
conflict-both-shipped = 两边都已发布（其中一边是 { $version }），都不能再改版本号
merge-of-open-entry = 合并带来的 { $version } 仍是 UNRELEASED；请合并最近一次上传所在的提交，或加上 `--to '{ $version }~'` 以排在即将上传的版本之前
conflict-in-older-entry = 两边都修改了 { $version } 的条目；请先使两边一致，或手动解决冲突
conflict-open-and-finished = 一边完成了新条目，而另一边的 { $version } 尚未完成
conflict-has-no-next = 无法得知这类上传在 { $version } 之后应使用哪个版本；请手动解决冲突，只有本分支的上传是向后移植时，`verlint bump --for backport` 才能解决它
conflict-in-upstream = 一方带来了上游的 { $upstream }，而它并不高于另一方的 { $version }
conflict-with-parent = 另一方带来的是 Debian 的条目；请运行 `verlint bump --for merge`
conflict-with-source = 另一方带来的是更新系列的条目，本分支需要把自己的条目放在最上面；请运行 `verlint bump --for backport`
conflict-is-on-parent = 这一方带来的是 Debian 的条目；请把它合并到另一方，并在那里运行 `verlint bump --for merge`
conflict-of-upstreams = 一方升级到 { $ours }，另一方升级到 { $theirs }
conflict-in-source = { $theirs } 中的 epoch、版本或快照，在 { $ours } 之后的下一个 Release 中会丢失
conflict-of-series = 新条目面向 { $target }，而这条开发线面向 { $line }；请保留本分支的 changelog 并运行 `verlint bump`，若是合并到向后移植分支，则运行 `verlint bump --for backport`

## 多个软件包

about-package = { $name }：{ $cause }
several-refused = 由于上面的 { $count } 个问题，没有写入任何内容
nothing-to-bump = 没有哪个软件包在修改之后还缺少新版本号
dependents-keep-versions = 以下软件包现在要求新的版本，它们自己也需要发布；如果其接口暴露了该依赖的类型，则应是不兼容的发布：{ $names }
followers-take-least-step = 以下软件包以最小的步幅跟随；如果其接口暴露了所跟随的依赖的类型，则需要 --for breaking：{ $names }
pinned-sibling = { $name }（本 crate 将其固定为 ={ $old }；为两者各给一个 --package 即可一并升级）
others-keep-version = 以下内容原本也是 { $old }，现在保持不变；如需跟随，请手动修改，若是软件包也可一并 bump：{ $names }
autoreleases-need-commits = 有 { $count } 个 spec 使用 %autorelease，内容保持不变；要等下一个修改其所在目录中文件的提交，它们才会得到新的 Release
only-bump-takes-several = 只有 `bump` 接受多个软件包或通配符；请只指定一个
no-clones-here = 这个目录不在任何仓库中，其中也没有克隆
status-incomplete = 有 { $count } 行无法读取
status-option-needs-one-repository = --package 和 --published 只适用于单个仓库；请在该仓库中运行 `status`
state-unreadable = 无法读取
state-error = 有错误
state-changed = 有修改
state-ready = 待发布
state-released = 已发布
column-repository = 仓库
column-released = 上次发布
column-commits = 提交数
column-state = 状态
column-next = 下一版本
column-published = 软件源中
