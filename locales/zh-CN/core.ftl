# verlint 的简体中文句子，与 locales/en/ 逐个文件对应。
#
# 用词：scheme 版本规范，manifest 清单文件，repository 仓库，archive 软件源，series 系列，entry 条目，
# git 的 tag 标签，spec 的 tag 字段，prerelease 先行版本，build metadata 编译元数据，datestamp 日期时间戳。
# epoch、Release、native、backport 和 deepin 的 rebuild 按打包者的习惯不译。

-dist = %{"{"}?dist{"}"}

## 字符串为何不是版本号

epoch-no-number = epoch 必须是数字
epoch-too-big = epoch 超出了 { $tool } 的上限
upstream-empty = 上游版本号为空
revision-empty = 最后一个连字符后面没有内容
holds-space = 其中有空格
holds-wide-space = 其中有不换行空格或全角空格
not-ascii = `{ $written }` 不是 ASCII 字符 `{ $ascii }`
character-not-allowed = 此处不允许出现 `{ $written }`
version-too-long = 长度超过 { $most } 字节
starts-without-digit = 必须以数字开头
two-dots = rpm 不接受连续两个点
needs-three-numbers = 需要三段数字，如 1.2.3
leading-zero = 数字 { $number } 前面补了零
no-semver = cargo 无法解析：{ $cause }

## 无法读取的清单文件

file-not-text = 文件是 UTF-16 编码或二进制文件，请另存为 UTF-8
    .label = 不是文本
file-ends-lines-in-cr = 文件只用 CR 换行，请改用 LF 保存
    .label = 全部挤在一行
file-has-conflict = 文件中有未解决的合并冲突
    .label = 合并留下的标记
    .help = 请解决冲突；如果只是 changelog 或 spec 的版本号和条目冲突，可以用 `verlint check --fix` 解决
file-not-utf8 = 文件不是 UTF-8 编码，{ $tool } 不接受
    .label = 用了其他编码
file-is-link = 这是符号链接，verlint 不会跟随
    .label = 链接的目标
    .help = 在 verlint.toml 的 `[[package]]` 中写明目标文件
wide-punctuation = `{ $written }` 不是半角标点，{ $tool } 不接受这个文件
    .label = 不是 ASCII 字符
toml-invalid = 文件不是有效的 TOML：{ $cause }
    .label = 无法解析
version-no-string = 版本号必须是 "1.0.0" 这样的字符串，不能是 { $found }
    .label = 需要加引号
version-is-placeholder = 版本号是占位符，构建时才会填入
    .label = 还没有版本号
workspace-missing = 版本号继承自 workspace，但该 workspace 不在本仓库中
    .label = 继承而来
workspace-without-version = 版本号是继承的，但 { $path } 中没有 `workspace.package.version`
    .label = 无从继承
changelog-without-heading = changelog 必须以 `demo (1.0-1) unstable; urgency=medium` 这样的标题行开头
    .label = 不是标题行
changelog-has-bom = 文件以 BOM 开头，dpkg 会跳过最新的条目
    .label = 不可见的标记
entry-without-signature = 最新的条目没有以 ` -- 姓名 <邮箱>  日期` 这样的署名行结尾
    .label = 此条目没有署名
entry-without-distribution = 最新的条目没有写目标发行版
    .label = 应写在分号之前
heading-stray-punctuation = 标题行有多余的空格或标点，dpkg 会跳过最新的条目
    .label = 不符合 `包名 (版本号) 发行版;`
heading-not-ascii = 标题行含有非 ASCII 字符，dpkg 会跳过最新的条目
    .label = 不符合 `包名 (版本号) 发行版;`
signature-unreadable = dpkg 无法解析署名行；应依次为 ` -- 姓名 <邮箱>`、两个空格和 `date -R` 格式的日期
    .label = 格式不符
    .harm = 这次上传没有署名人，日期会变成构建时的日期
spec-has-bom = 文件以 BOM 开头，rpm 不接受
    .label = 不可见的标记
tag-indented = 旧版 rpm 不接受缩进的字段
    .label = 必须顶格写
tag-wide-colon = rpm 不接受带全角冒号的字段
    .label = 应为半角冒号
tag-missing = spec 在第一个段落之前没有 `{ $tag }` 字段
    .label = 头部从这一行开始
tag-unknown = 无法确定 `{ $tag }` 的值：{ $cause }
    .label = 值未知
tag-is-placeholder = `{ $tag }` 是占位符，构建时才会填入
    .label = 还没有版本号
tag-has-colon = `{ $tag }` 中有冒号，rpm 不接受
    .label = epoch 要单独写一个字段
tag-twice = spec 中出现了第二个 `{ $tag }`，rpm 不接受
    .label = 重复了
tag-has-wide-space = rpm 不接受含有不换行空格或全角空格的字段
    .label = 应为普通空格
older-signature-irregular = 新加入的 { $version } 条目的署名行会引起 dpkg 的警告
    .label = 需要两个空格，以及 `date -R` 格式的日期
    .harm = 列出某个版本以来各项修改的工具可能漏掉这个条目
signature-irregular = dpkg 会对署名行发出警告；邮箱后应有两个空格，日期应为 `date -R` 的格式
    .label = 格式略有出入
    .harm = 构建可能把当前时间当作条目的时间，结果便无法重现

## spec 中的值为何无法确定

macros-too-much-work = 宏展开的计算量超出了 verlint 的上限
macros-too-deep = 宏嵌套超过 { $most } 层，或者调用了自身
macro-too-long = 有宏展开后超过 { $most } MiB
macro-never-closed = `%{ $bracket }` 没有闭合
macro-invalid = `%{"{"}{ $call }{"}"}` 不是宏
macro-undefined = spec 中没有定义宏 `%{ $name }`
macro-not-modelled = verlint 无法对这里的 `%{ $name }` 求值
holds-private-character = 其中有私用区字符
needs-shell = 需要 `%({ $command })` 的输出
needs-lua = 它由 Lua 计算得出
may-be-included = 它可能来自 spec 引入的其他文件
expression-invalid = `{ $expression }` 不是有效的表达式
condition-invalid = `%if { $condition }` 不是有效的条件

## 版本号为何无法读写

at-place = { $place }: { $problem }
package-without-version = { $path } 没有版本号
version-not-valid = { $place }: 版本号无效：{ $cause }
tag-not-editable = { $path }: `{ $tag }` 由宏计算得出，无法自动修改；请手动改为 { $version }，并一并修改构成 `Source` 的宏
version-in-file-name = { $path }: RuyiSDK 清单文件的版本号写在文件名中，请重命名文件
no-semantic-version = { $version } 不是语义化版本号
needs-longer-commit = spec 中的提交哈希有 { $length } 位，--commit 不能比它短
snapshot-names-no-commit = spec 中没有带哈希值的 `%global commit`，请自行让 `Source` 指向该提交
release-zero-stays = `Release: 0` 交由构建服务为每次修改计数；verlint 只写入新的上游版本号

## git

needs-git = 此操作需要 git 程序，但无法启动它
git-failed = git 执行失败：{ $complaint }
git-not-understood = 无法解析 git 的输出
head-unreadable = 无法读取 git 的 HEAD
object-unreadable = 无法读取对象 { $object }，仓库已损坏，或是连不上远程的部分克隆；详情可用 `git fsck` 查看
object-not-given = git 缺少该对象
tree-too-large = git 树中的目录和文件超过 { $most } 个
tree-too-deep = git 树中有路径超过 { $most } 字节
index-has-conflict = { $path } 有未解决的合并冲突，请解决后执行 `git add`
index-missing = GIT_INDEX_FILE 指向的 { $path } 不存在
file-too-big = { $path } 超过了 verlint 的读取上限 { $most } MiB；请在 verlint.toml 中用 `exclude` 排除
cannot-read = 无法读取 { $path }
cannot-list = 无法列出 { $path } 中的文件
repository-gone = git 仓库已不存在
needs-work-tree = 这是裸仓库，而该命令需要工作区
no-commit-yet = 仓库中还没有提交
revision-unknown = git 找不到提交 `{ $revision }`；请检查拼写，或先 fetch
revision-not-here = git 找不到提交 `{ $revision }`
clone-is-shallow = 这是浅克隆，{ $what }；请执行 `git fetch --unshallow --tags`
commits-not-counted = 无法统计设定版本号以来的提交次数
last-change-not-found = 找不到 { $path } 的上一次修改
autorelease-not-counted = 无法为 { $path } 计算 %autorelease
last-release-not-found = 找不到上一次发布
messages-not-read = 无法读取上次发布以来的提交说明
no-common-commit = { $base } 与 { $head } 没有共同的提交
autorelease-over-unknown-version = 较早的提交中有无法确定的版本号，因此无法为 { $path } 计算 %autorelease

## 规则。harm 既单独出现，也接在“否则，”之后

rule-invalid-version = 版本号必须能被 dpkg、rpm 或 cargo 接受
    .harm = 软件包无法构建或安装
    .advice = 去掉标签名中的 `v`，只用 ASCII 字符。SemVer 需要三段数字，且数字前不能补零。
rule-version-not-higher = 新版本号必须高于上一个版本和最近发布的版本
    .harm = 装有先前版本的系统永远收不到这个版本
    .advice = 包管理器认为相等的版本号不算更高。如果先前的版本看来从未发布，或者这次上传改投较旧的系列，版本号降低只算警告。
rule-epoch-lowered = epoch 不能去掉，也不能降低
    .harm = 此后的每个版本都低于用户已安装的版本
    .advice = epoch 优先于版本号的其他所有部分，一经发布就得永远保留。
rule-needless-epoch = 只在排序需要时才添加或提高 epoch
    .harm = epoch 再也去不掉，对该软件包的每个带版本的依赖也都得写上它
    .advice = 如果是从版本号更高的源码包接手二进制包，请记录一条例外。
rule-prerelease-without-tilde = 先行版本标识前要加波浪号
    .harm = 先行版本会高于正式版，正式版只好加 epoch
    .advice = `9.3p1`、`2024b` 中的字母表示补丁，不是先行版本，不用加。
rule-wrong-series = 后缀所指的发行版必须是上传的目标发行版
    .harm = 版本号可能与另一个发行版的冲突，或者比它更高
    .advice = 适用于 Debian 的 `+debNuM` 和 `~bpoN+M`、Ubuntu 的 `YY.MM` 以及 deepin 的 `+dpMuN`。
rule-version-tagged-elsewhere = 不能使用另一条历史线上已发布的版本号
    .harm = 两个不同的软件包会共用一个版本号
    .advice = 原样取用已打标签的 changelog 条目没有问题。发布提交常被 cherry-pick，所以在钩子中只算警告。
rule-released-entry-extended = 已打标签发布的条目不再追加修改
    .harm = 条目里虽然写了这项修改，已安装该版本的用户却永远收不到
    .advice = 用 `verlint bump` 新建条目。只改已发布条目的措辞没有问题。
rule-upgrade-path = 较新发行分支的版本号不能低于较旧的分支
    .harm = 用户升级系统后仍留着旧发行版的构建，也收不到它的更新
    .advice = 先更新较新的分支，或改用稳定版更新的版本号形式。Rawhide 可以暂时落后，所以只算警告；在钩子中，以及对已停止维护的 Ubuntu 版本，也是如此。
rule-broken-manifest = 清单文件必须写明版本号
    .harm = 软件包无法构建，版本号也无法检查
    .advice = changelog 只看最新的条目，旧条目的问题属于历史遗留。
rule-conflict-marker = 清单文件中不能有未解决的合并冲突
    .harm = 构建会失败，或者碰巧用上某一方的版本号
    .advice = 如果双方用了同一个版本号，其中一方要改用下一个。
rule-misread-manifest = dpkg、rpm 或 cargo 读到的内容必须与本意一致
    .harm = 构建会失败，或者得到的版本号、日期与检查过的不同
    .advice = verlint 能识别 BOM、全角标点和其他日期写法，这些工具却不能。
rule-version-unknown = 不运行任何代码就应能确定版本号
    .harm = 错误的版本号可能蒙混过关
    .advice = verlint 从不运行 spec 中的 shell 或 Lua，也不跟随链接。对这样的 spec，它改为检查 `%changelog` 条目的顺序。
rule-stale-setting = verlint.toml 中的每个 `[[allow]]` 和 `[[package]]` 都应有对应的软件包
    .harm = 被遗忘的例外可能掩盖以后的错误，写错的路径会让软件包漏检
    .advice = 只有不带选项的 `verlint check` 才报告此项。`audit` 也从最新提交读取例外，如需保留旧的例外，请关闭本规则。
rule-debian-stable-suffix = 稳定版更新要带 `+debNuM`，backport 要带 `~bpoN+M`
    .harm = 可能占用或高于下一个发行版的版本号，升级时便无法被替换
    .advice = Debian 之外以代号作为目标发行版的软件源不受此限。
rule-debian-binnmu = `+bN` 不能用作源码包的版本号
    .harm = 会与构建服务器对同一源码包的重新构建冲突
    .advice = 请向发布团队申请 binNMU，或上传新的修订号。
rule-ubuntu-suffix-missing = 修改 Debian 的软件包后，版本号要带 `ubuntu`
    .harm = 会占用 Debian 的下一个版本号，自动同步也可能丢掉这项修改
    .advice = 从未带过后缀的软件包不用加，例如 Ubuntu 自己的和厂商的软件包。
rule-ubuntu-suffix-form = 后缀必须拼作 `ubuntu`，且只出现一次
    .harm = 自动同步只认这个词，以后的上传也只能将错就错
    .advice = 重新构建时递增已有的 `ubuntuN`；首次修改时用它取代 `buildN`。
rule-ubuntu-stable-update = 稳定版更新只递增 `ubuntuX.Y` 中的 Y，不动 X
    .harm = 会占用或高于下一个系列的版本号，系统升级后仍留着旧的构建
    .advice = 系列过了发布日期，或者 pocket 是 `-security`、`-updates` 时，即视为稳定版。
rule-ubuntu-shared-version = 多个系列共用一个版本时，更新的版本号要写明系列
    .harm = 其他系列的更新会用同一个版本号表示不同的构建
    .advice = verlint 根据 verlint.toml 中的 `branches` 或 `--shared` 得知版本是共用的。
rule-ubuntu-counter = 开发阶段的 X 是上传次数，基础版本变化后从 1 重新计数
    .harm = 版本号反映的是一段并不存在的历史
    .advice = backport 和回退保留原来的计数。发布前的最后几周也可以使用稳定版更新的形式。
rule-deepin-suffix-missing = deepin 修改别处的软件包后，版本号要带 `deepinY`
    .harm = 会占用 Debian 的下一个版本号，Debian 自己上传的该版本就再也无法集成
    .advice = 用 deepin 或统信邮箱署名的条目算作 deepin 的修改。deepin 自研项目（`Maintainer` 是 deepin，且版本号或源码格式为 native）不用加后缀。
rule-deepin-suffix-form = 后缀 `deepinY` 紧跟 Debian 修订号，Y 从 1 开始
    .harm = 以后写法正确的版本号可能反而更低
    .advice = `deepin0` 留给 rebuild，`.1` 留给安全更新。`2.10-deepin1` 这类历史遗留的写法可以沿用，因为改掉会使版本号降低。
rule-deepin-build-tag = `+uNNN` 由 CI 添加，`+rbN` 由构建服务添加，顺序和写法都不能变
    .harm = 会与构建服务生成的版本号冲突
    .advice = git 中两者都不出现，CI 中两者都可以有，软件源中只能有 `+rbN`。用 `verlint ci-version` 生成。
rule-deepin-security-update = 安全更新保持 Y 不变，并加上 `.1+dpMuN`
    .harm = 无法保证它高于旧版本的所有 rebuild，同时低于主线的下一个版本
    .advice = deepin 此前未作修改时，Y 为 0。后续更新只递增 N。
rule-deepin-base-cut = 后缀要加在完整的 Debian 版本号之后
    .harm = 版本号会冒充它并不包含的 Debian 版本，还会高于 Debian 随后的更新
    .advice = 基础版本中的 `~debNuM` 或 `~bpoN+M` 要保留在 `deepinY` 之前。
rule-deepin-native-form = native 软件包从 `+deepinY` 开始
    .harm = 少了加号，版本号会低于未修改软件包的 rebuild 版本
    .advice = 已经在用 `1.0deepin1` 的软件包可以沿用。
rule-fedora-dist-removed = `Release` 要保留 `{ -dist }`
    .harm = 不同 Fedora 版本的构建会得到同一个版本号，系统升级后仍留着旧的
    .advice = `%autorelease` 已包含 dist 标记。
rule-fedora-snapshot = 快照信息以日期或序号开头，并使用短哈希
    .harm = 快照的先后全凭运气，较新的快照可能永远装不上
    .advice = `^` 之后先写 `YYYYMMDD` 或序号，其后最多 17 个字符，其中哈希占 7 到 10 位。写在 Release 中时必须有日期。
rule-fedora-release = Release 从 1 开始，只有传统写法的先行版本才小于 1
    .harm = 先行版本无从区分：Release 是它唯一的标志，而正式版从 1 开始
    .advice = 现行写法是把先行版本写在 `Version` 中，放在波浪号之后。
rule-fedora-version-characters = `Version` 只含字母、数字、`.`、`_`、`~` 和 `^`，且不带标签前缀
    .harm = rpm 排序时会忽略加号，并把开头的 `v` 排在所有数字之下
    .advice = `verlint map --scheme fedora` 能给出上游版本号的正确写法。
rule-fedora-caret-in-epel7 = EPEL 7 的版本号不能含 `^`
    .harm = rpm 4.11 不接受这个版本号
    .advice = 把快照信息写在 Release 中：`verlint next --for snapshot --traditional`。
rule-fedora-autorelease-lower = 改用 `%autorelease` 不能使 Release 降低
    .harm = 装有最后一个手动编号版本的系统收不到随后的构建
    .advice = 在提交说明中单独写一行 `[bump release: N]`。钩子看不到提交说明，所以在钩子中只算警告。
rule-ruyi-datestamp = 日期时间戳写作 `ruyi.YYYYMMDD`，放在先行版本标识之后
    .harm = 它与以后的日期时间戳之间顺序会错乱
    .advice = 只有 `alpha`、`beta`、`pre` 或 `rc` 在最前面时，包管理器才把它视作先行版本。
rule-ruyi-spelling = PEP 440 的 `a`、`b` 要映射为 `alpha`、`beta`，哈希要放进 build tag
    .harm = 包管理器会把这样的先行版本当作稳定版提供，哈希的先后也全凭运气
    .advice = `verlint map --scheme ruyi` 能给出上游版本号的正确写法。
rule-ruyi-content-replaced = 已有版本的文件校验和不能改变
    .harm = 已安装该版本的用户收不到新内容，已缓存的下载也通不过校验
    .advice = 应新增一个带日期时间戳的清单文件：`verlint bump --for rebuild`。
rule-stale-lock-file = 锁文件中的版本号必须与软件包一致
    .harm = 下一次构建会改写锁文件；像 `cargo build --locked` 这样不允许改写的构建则会失败
    .advice = `verlint bump` 会同时修改这两个文件。
rule-bump-too-small = 启用 `conventional-commits` 后，版本号的增幅要与上次发布以来的提交相称
    .harm = 只接受兼容更新的用户会收到版本号没有体现的改动
    .advice = `feat` 或 `Deprecated:` 脚注要求按新功能递增；`!` 或 `BREAKING CHANGE:` 要求按不兼容的修改递增。
rule-strict-major-zero = 主版本号从 1 开始
    .harm = 0.y.z 版本对依赖方不作任何兼容性承诺
    .advice = 开发初始阶段请用 1.0.0 的先行版本号来标识。
rule-strict-lower-case = 先行版本标识符一律小写
    .harm = 大写字母排在前面，`RC.1` 会低于 `alpha.1`
    .advice = 标识符由 `a` 到 `z`、数字和连接符组成。
rule-strict-reset = 某一位递增时，更低的各位必须归零
    .harm = 版本号会暗示这条版本线上有过并不存在的修正或功能
    .advice = `verlint next --for minor` 和 `--for major` 会自动归零。
rule-strict-metadata = 编译元数据写作 `YYMMDD.N`，即编译日期和编译 ID
    .harm = 靠版本号追溯构建的工具无法解析它
    .advice = 用 `verlint ci-version --build-id N` 生成。
rule-strict-prerelease-abandoned = 先行版本要先发布正式版，再开始下一个版本
    .harm = 使用先行版本的用户永远等不到对应的稳定版
    .advice = 用 `verlint bump --for release` 生成正式版的版本号。
rule-strict-release-changed = 版本打标签发布后，不改版本号就不能修改 crate 的文件
    .harm = 两个不同的软件包会共用一个版本号
    .advice = 发布后的第一个提交就递增版本号。隐藏文件和 verlint.toml 不算在内。
rule-strict-unreleased-dependency = 发布的版本只能依赖已发布的版本
    .harm = 它所依赖的代码可能改变或消失
    .advice = 先发布被依赖的版本。先行版本、git 提交和不带版本号的路径都算未发布；开发依赖不在此列。
rule-lockstep-mismatch = `[[lockstep]]` 组内各成员的版本号（或其中指定的部分）必须一致
    .harm = 用户无法从版本号看出哪些部分相互兼容
    .advice = 成员可以逐个更新，所以提交时只算警告，`--release` 时才是错误。
rule-lockstep-product = 组件的版本号递增时，产品版本号也要递增
    .harm = 两个不同的产品会共用一个版本号
    .advice = 组件新增功能时，产品只需递增修订号。提交时只算警告，`--release` 时才是错误。
rule-release-unfinished = 发布的版本必须已定稿并署名，也不能是 CI 构建版本号
    .harm = 软件源会拒收，或者用户会装上仅供测试的版本
    .advice = `verlint bump --for release` 可以为 changelog 条目定稿。
rule-release-tag-mismatch = 提交上的版本标签必须与软件包的版本号一致
    .harm = 对外宣布的是一个版本号，装上的却是另一个
    .advice = 写明了软件包的标签要与该软件包一致；没写明的，要与某一个软件包一致。
rule-package-vanished = 保留下来的清单文件必须仍能识别为软件包
    .harm = 它的版本号从此不再受检查
    .advice = 键名拼错或文件被清空都会造成这种情况。删除文件没有问题。
rule-vendor-suffix = 上传到 `[vendor]` 所列的发行版时，版本号要带厂商后缀
    .harm = 会占用父发行版的版本号，父发行版自己上传的该版本就再也无法合并
    .advice = 来自父发行版的条目保留原来的目标发行版，不用加后缀。
rule-wildcard-version = 版本号的每一段都必须是上游实际发布过的数字
    .harm = dpkg 会把 `2.8.x` 排在所有真实的 `2.8.N` 之上，rpm 则排在它们之下
    .advice = 写明源码树对应的上游版本，或该版本之后的快照。
rule-ordered-by-hash = 不能由提交哈希决定顺序
    .harm = 以后的版本先后全凭运气，约有一半永远装不上
    .advice = 在哈希前加上日期或序号。`verlint next --for snapshot` 就是这样做的。
rule-repack-mark-misplaced = `+dfsg` 放在最后，并以加号引出
    .harm = 版本号会高于上游将来发布的某个版本
    .advice = 先行版本标识写在它之前，如 `1.1~rc1+dfsg`。
rule-version-jump = 第一段数字不应比上一个版本大得离谱
    .harm = 万一是笔误，改回正确的版本号就得永远带着 epoch
    .advice = 改用年份，或从 `3.38` 变为 `40`，都不算突增。如果上游确实跳了号，请记录一条例外。
rule-above-newer-series = backport 或稳定版更新必须低于它所依据的较新系列的版本
    .harm = 系统升级后仍留着旧系列的构建
    .advice = 在较新系列的版本号后加 `~` 后缀。`verlint next --for backport` 就是这样做的。
rule-version-reused-under-epoch = Debian 或 RPM 软件包的两个版本号不能只有 epoch 不同
    .harm = 两者的文件名相同，软件源会拒收后一个
    .advice = 提高 epoch 的同时也递增修订号。
rule-version-in-two-series = 两个系列的不同上传不能使用同一个版本号
    .harm = 所有系列共用一个文件池，软件源会拒收后一个
    .advice = 在版本号中写上系列的编号：`verlint next --shared`。
rule-entry-for-other-series = 新条目的目标必须是所在发行分支的系列，并属于软件包所在的发行版
    .harm = 上传会进入另一个系列，而不是它原本针对的系列
    .advice = 合并可能带入其他系列的条目，请把本分支的条目放在最上面。
rule-unreleased-entry-buried = 还有 `UNRELEASED` 条目时，不在它上面另开新条目
    .harm = 旧条目的修改不会写入这次上传的 `.changes`，其中的缺陷也不会关闭
    .advice = `verlint bump` 会追加到未定稿的条目中。原本就有这类条目的 changelog 不受此限。
rule-distribution-misspelt = 目标发行版不能是已知名称的笔误
    .harm = 软件源会拒收，verlint 也无法判断该用哪个系列的规则
    .advice = 如果上一个条目也用了这个名称，就视为你自己的发行版。
rule-debian-entry-date = 已完成条目的星期要与日期相符
    .harm = 两者必有一个是笔误，而构建的时间戳取自这个日期
    .advice = `date -R` 会以正确的格式输出当前时间。
rule-debian-nmu-version = 写有“Non-maintainer upload”的条目要用 NMU 的版本号
    .harm = 会占用维护者下一次上传的版本号
    .advice = 如果你就是维护者，删掉 `dch` 添加的那一行。
rule-debian-source-format = `debian/source/format` 不是 native 时版本号必须有修订号，是 native 时则不能有
    .harm = dpkg-source 会拒绝构建该软件包
    .advice = 在同一个提交中修改源码格式和版本号。
rule-debian-source-name = changelog 中的源码包名必须与 `debian/control` 一致，且为小写
    .harm = dpkg 会拒绝构建该软件包
    .advice = 重命名源码包时，在同一个提交中修改这两个文件。
rule-released-entry-lost = 已打标签发布的条目，以及上面已有 `UNRELEASED` 条目的条目，必须留在 changelog 中
    .harm = 其中的修改可能随之丢失，它关闭的缺陷也会重新算作未解决
    .advice = NMU 或同事的上传往往就是这样被覆盖的。截去最早的一批条目没有问题。
rule-fedora-dist-form = dist 标记写作 `{ -dist }`，只出现一次，后面只能跟小幅递增的序号
    .harm = 不同发行版的构建不再按发行版的新旧排序
    .advice = `%autorelease` 已包含 dist 标记。快照和先行版本信息写在它之前。
rule-subpackage-not-higher = 自带 `Version` 或 `Epoch` 的子包要随主包一起升高
    .harm = 装有该子包的系统永远收不到它的新构建
    .advice = 所有子包都有了新版本，`Release` 才能重新计数。`verlint bump` 会照此处理。
rule-rename-not-obsoleted = 软件包改名后，`Obsoletes` 要涵盖旧名称的最后一个版本
    .harm = 装有旧软件包的系统会一直留着它，收不到新的
    .advice = 用 `<` 加上旧的 epoch 和版本号，Release 要高于最后一个。
rule-bump-forgotten = 构建内容变了，版本号也要变
    .harm = 不会产生新的构建，或者产生了也没有人收得到
    .advice = 对 spec 的源码和补丁，这只算警告。启用 `bump-on-change` 后，软件包目录中的任何修改都算错误。版本号可能在下一个提交中递增，所以钩子不报告此项。
rule-requirement-unmet = 同一工作区中其他成员的版本要求必须与该软件包的版本号相符
    .harm = 工作区无法构建，或者构建时用的是旧的发布版本
    .advice = `verlint bump` 会同时修改两处。在 Maven 和 npm 中，原本就指向旧版本的要求可以保持不变。
rule-crate-left-behind = 整个仓库发布时，每个有改动的 crate 都要有新版本号
    .harm = 其他 crate 发布后，所依赖的代码在 registry 中并不存在
    .advice = 只考虑 `src/`、`build.rs` 和对外发布的 crate。写明了 crate 的标签只发布那一个。
rule-fedora-changelog = 新的 `%changelog` 条目要写 spec 的版本号，日期正确且顺序无误
    .harm = 条目和版本号必有一个忘了改；Release 不变就不会有新的构建
    .advice = `verlint bump` 会同时修改两处。条目可以省略 Release 数字之后的部分。
rule-ruyi-date-pattern = 按日期编号的软件包要保持日期的位置和八位写法
    .harm = 版本号顺序错乱，还可能遮住以后的所有版本
    .advice = `verlint next --to DATE` 会沿用原有的格式。

## 版本号的各个部分

part-epoch = epoch 部分
part-upstream = 上游版本号
part-revision = 修订号
part-version = Version 部分
part-release = Release 部分
part-major = 主版本号
part-minor = 次版本号
part-patch = 修订号
part-prerelease = 先行版本号

## 为何没有这样的下一个版本号

needs-to = `--for { $kind }` 需要版本号：请加上 --to VERSION
needs-commit = 快照需要上游的提交：请加上 --commit HASH
no-commit-hash = `{ $commit }` 既不是提交哈希，也不是修订序号
needs-date = 需要日期：请加上 --date YYYY-MM-DD
needs-debian-release = 需要指定 Debian 发行版：请加上 --target，如 `--target trixie`
needs-ubuntu-series = 需要指定 Ubuntu 系列：请加上 --target，如 `--target noble`
needs-deepin-major = 安全更新需要 deepin 的大版本号：请加上 --target，如 `--target 25`
devel-is-not-stable = devel 不是稳定系列；请用 --target 指定一个，或改用 `--for change`
kind-refused = { $scheme } 不支持 `--for { $kind }`：{ $reason }；最接近的是 `{ $nearest }`
no-rollback = { $older } 并不低于 { $current }，这不是回退；要升级请用 `--for upstream`，只回退打包内容则还原后做一次普通修改
no-debian-spelling = { $upstream } 无法写成 Debian 版本号：{ $cause }；0~20240105 这样的日期总能正确排序
no-rpm-spelling = { $upstream } 无法写成 RPM 版本号：{ $cause }
no-semver-spelling = { $upstream } 无法在保持顺序的前提下映射为 SemVer；请自行选定能保持顺序的三段数字
no-calendar-version = { $upstream } 不是 24.04 或 20240105 这样的日历化版本
not-semantic = { $version } 不是语义化版本号：{ $cause }
semver-number-too-big = SemVer 的数字不能超过 64 位
snapshot-of-same-day = { $next } 会低于同一天的快照 { $current }；可以用 --date 指定更晚的日期
ruyi-not-above = { $next } 不高于 { $from }；高于它的版本号中最接近的是 { $nearest }，可由 `--for rebuild` 得到
ruyi-has-no-builds = RuyiSDK 软件源没有 CI 版本号，因为包管理器会把它们当作稳定版提供；最接近的是 `verlint next --for snapshot --commit HASH`
is-no-prerelease = 当前版本不是先行版本
upstream-names-prereleases = 先行版本由上游命名
daemons-make-rebuilds = 重新构建（+bN）由构建服务器完成
debian-merges-nothing = Debian 不从其他发行版合并
no-backports-suffix = 没有 backport 专用的后缀
deepin-has-no-nmu = 不论由谁修改，都递增 deepinN
rpm-has-no-nmu = 不论由谁修改，都递增 Release
dist-keeps-branches-lower = dist 标记已能保证旧分支的版本更低
upstream-chooses = 版本号由上游决定
repack-gets-datestamp = 每次重打包都加日期时间戳
snapshot-made-in-ci = 单个提交的版本号在 CI 中生成
rollback-needs-higher = 旧代码也需要一个更高的新版本号
no-packagers-part = 版本号中没有属于打包者的部分
ubuntu-has-no-nmu = Ubuntu 的软件包没有专属的维护者
no-next-version = 没有这样的下一个版本号：{ $cause }
no-next-version-but = 没有这样的下一个版本号：{ $cause }；可用的版本号中最接近的是 { $nearest }
autorelease-has-no-minor-bump = %autorelease 不支持小幅递增；可以先在较新的分支上使用 `--for change`
options-are-deepins = --rebuild 和 --ordered 只用于 deepin，而该软件包的版本规范是 { $scheme }
build-outranks-next = { $version } 高于 git 中的下一个版本 { $next }；--ordered 会插入 `deepin0`，使它保持更低
option-not-honoured = 在 { $scheme } 中，{ $option } 对 `--for { $kind }` 没有意义；请去掉它，或改用其他类型
option-not-in-scheme = { $option } 在 { $scheme } 中没有意义，请去掉
target-unknown = verlint 和 changelog 都不认识发行版 { $target }；如果它是 Ubuntu 的新系列，请加上 `--scheme ubuntu`；要用 Debian 的编号，请加上 `--scheme debian`；也可以在配置中设置 `scheme` 或 `[vendor]`
target-unknown-near = verlint 和 changelog 都不认识发行版 { $target }；是不是想写 { $meant }？如果不是，请加上 `--scheme ubuntu` 或 `--scheme debian`
target-misspelt = 不认识发行版 { $target }；是不是想写 { $meant }？如果不是，请手动写入条目，或在 `[vendor]` 中列出这个名称
target-is-no-release = { $target } 不是 Fedora 或 EPEL 的发行版本；请写成 f44、epel9、epel10.1 或 rawhide 这样的形式
series-taken-for-development = 本机不认识系列 { $name }；如果它已经发布，请加上 `--for stable`，或更新 distro-info-data

## 版本号各部分的含义

means-epoch = epoch，优先于其余所有部分
means-native = native 软件包的版本号
means-upstream = 上游版本号
means-revision-zero = 并非基于 Debian 的上传
means-revision = Debian 修订号
means-nmu = 非维护者上传
means-binary-nmu = 仅重新构建二进制包
means-deepin-zero = deepin 未作修改；使后面的部分低于 deepin1
means-deepin-branch = 区别于主线，并高于主线的 rebuild 版本
means-nothing-in-deepin = 不属于 deepin 的版本规范
means-deepin-ci = CI 构建：上次修改 changelog 以来的提交次数
means-release-below-one = Release，小于 1，是先行版本的传统写法
means-release = Release，即该版本的第几次构建
means-traditional-extra = 上游版本号的其余部分，传统写法
means-no-upstream = 上游没有版本号
means-dist = dist 标记，使较新 Fedora 的构建高于较旧的
means-minor-bump = 只针对旧分支的修正
means-build-tag = build tag，不影响排序
means-minor-before-one = 次版本号：在 1.0.0 之前，有不兼容的修改时递增
means-minor = 次版本号：有向下兼容的新功能时递增
means-major = 主版本号：有不兼容的修改时递增
means-patch = 修订号：有向下兼容的修正时递增
means-semver-prerelease = 先行版本号，低于正式版
means-ubuntu-native = Ubuntu 自有的软件包，从不从 Debian 同步
means-ubuntu-zero = 发布前 Ubuntu 未作修改
means-ubuntu-build = 不作修改的重新构建；仍会从 Debian 同步
means-ubuntu-sync = 可被 Debian 同步覆盖的修改
means-ppa = PPA 的构建，低于官方软件源的版本
means-esm = 扩展安全维护（ESM）的更新
means-stable-count = 稳定版更新的次数
means-backport = 面向 { $series } 的 backport
means-stable-update = { $series } 的稳定版更新
means-for-series = 用于 { $series }
means-below = 低于 { $release }
means-rollback = 回退：实际内容是 { $actual }
means-deepin-change = deepin 的第 { $number } 次修改
means-deepin-security = deepin { $major } 的第 { $number } 次安全更新
means-rebuild = 第 { $number } 次 rebuild
means-traditional-snapshot = { $date } 的快照，传统写法
means-prerelease = 先行版本，低于 { $release }
means-snapshot = 快照，高于 { $release }，低于上游的下一个版本
means-served-as-prerelease = 作为先行版本提供
means-served-as-stable = 作为稳定版提供
means-ruyi-build = RuyiSDK 于 { $date } 的构建；{ $served }
means-strict-metadata = 编译日期和编译 ID，不影响排序
means-metadata = 编译元数据，不影响排序
means-ubuntu-change = Ubuntu 的第 { $number } 次修改，从此不再从 Debian 同步

## 违规：Debian

numbered-for-other-debian = { $new } 是 Debian { $release } 的版本号，目标却是 { $target }
    .label = 不适用于 { $target }
    .help = 如果版本号没错，则把目标改为 { $meant }
stable-without-suffix = { $new } 的目标是 { $series }，却没有对应的后缀
    .label = unstable 可能用到这个版本号
binary-rebuild = { $new } 是仅重新构建二进制包时的版本号
    .label = 这部分由构建服务器添加
prerelease-outranks = 先行版本 { $upstream } 高于 { $release }
    .label = 前面要加 `~`
    .harm = 装有它的系统将永远收不到正式版 { $release }
backport-above-source = backport 版本 { $new } 高于 { $base }
    .label = 前面要加 `~`
    .harm = 装有它的系统升级到下一个发行版后，也收不到 { $base }
above-source-series = { $target } 的 { $new } 高于 { $newer } 中的 { $old }
    .label = 必须比它低
ubuntus-in-debian = { $new } 是 Ubuntu 的版本号，目标却是 { $target }
    .label = Ubuntu 的后缀
    .harm = Ubuntu 将无法区分自己的修改和这次上传
    .help = 如果版本号没错，则把目标改为 Ubuntu 的系列
reused-under-epoch = { $new } 与 { $old } 只有 epoch 不同
    .label = 这里也必须不同
taken-in-other-series = { $new } 已被 { $branch } 上的另一次上传使用
    .label = 已被占用
entry-leaves-derivative = 条目的目标是 Ubuntu 的 { $target }，而此前的条目用的是 { $usual } 等
    .label = 其他发行版的系列
entry-not-for-branch = 条目的目标是 { $target }，而该分支对应 { $series }
    .label = 另一个系列
unreleased-entry-buried = { $old } 仍是 UNRELEASED，却又新开了 { $new }
    .label = 第二个未定稿的条目
    .help = 追加到未定稿的条目中；如果它已经上传，请为它写明目标发行版
label-still-open = 尚未定稿
distribution-is-state = `{ $written }` 不是发行版
    .label = 必须写明上传到哪里
    .help = 写上系列或 suite，如 `unstable`
distribution-misspelt = `{ $written }` 是 `{ $meant }` 的笔误
    .label = 没有这个发行版
entry-wrong-weekday = { $date } 是{ $weekday ->
        [Monday] 星期一
        [Tuesday] 星期二
        [Wednesday] 星期三
        [Thursday] 星期四
        [Friday] 星期五
        [Saturday] 星期六
        [Sunday] 星期日
       *[other] {" "}{ $weekday }
    }，新条目写错了星期或日期
    .label = 不是这一天
nmu-numbered-as-maintainers = 该条目是非维护者上传，{ $new } 却是维护者用的版本号
    .label = 应使用 NMU 的版本号
    .help = 如果软件包是你维护的，则删掉那一行
quilt-without-revision = { $new } 没有修订号，而源码格式是 { $format }
    .label = 需要修订号，如 `-1`
    .help = 如果本来就是 native 软件包，请把格式改为 3.0 (native)
turns-native = 与 { $old } 不同，{ $new } 没有修订号，软件包会变成 native 的
    .label = 需要修订号，如 `-1`
    .harm = 构建出的源码包将不含上游的源码压缩包
    .help = 加上修订号，或在 debian/source/format 中写明 `3.0 (native)`
native-with-revision = { $new } 带有修订号，而源码格式是 { $format }
    .label = native 软件包没有修订号
    .harm = dpkg-source 会拒绝构建，只有 Ubuntu 和 dpkg 1.23 起的 Debian 例外
    .help = 如果软件包有上游 tarball，请把格式改为 3.0 (quilt)
label-source-format = 源码格式
names-differ = changelog 中的包名是 { $name }，debian/control 中却是 { $control }
    .label = 一个包名
label-other-name = 另一个包名
name-illegal = `{ $name }` 不是合法的源码包名
    .label = 只能用小写字母、数字和 `+-.`
finished-entry-lost = 已定稿的 { $version } 条目不见了
    .label = 应接在 { $version } 之后
    .help = 把它放回新条目的下方
entry-lost = 已发布为 { $tag } 的 { $version } 条目不见了
    .label = 应接在 { $version } 之后
    .help = 把它放回新条目的下方

## 违规：deepin

ci-version-in-git = { $new } 是 CI 构建版本号，不能提交到 git
    .label = 这部分在构建时添加
rebuild-in-git = { $new } 是 rebuild 版本号，不能提交到 git
    .label = 这部分在构建时添加
ci-version-in-archive = { $new } 是 CI 构建版本号，不能进入软件源
    .label = 这部分在构建时添加
rebuild-lacks-deepin-zero = rebuild 版本号 { $new } 缺少 `deepin0`
    .label = 前面要加 `deepin0`
    .harm = 装有它的系统将永远收不到 { $next }
deepin-tags-untidy = { $new } 的后缀没有按 `+dpMuN+uNNN+rbN` 书写
    .label = 各出现一次，按此顺序，从 1 计数
    .harm = 它与其他构建之间的顺序会错乱
suffix-misspelt = { $new } 中的 `{ $written }` 是 `{ $word }` 的笔误
    .label = 拼写有误
deepin-as-revision = { $new } 的 `deepin` 前面是 `-`
    .label = 历史遗留的写法
    .harm = 它会高于 { $base } 以后的所有修订版，包括 Debian 的
deepin-after-joint = { $new } 的 `deepin` 前面多了 `{ $joint }`
    .label = 历史遗留的写法
deepin-invented-tag = { $new } 中的 `{ $extra }` 不属于 deepin 的版本规范
    .label = 应改为递增数字
    .harm = 它可能高于或遮住同一版本的 rebuild 和 CI 构建
security-outranks-main-line = { $new } 高于主线的下一个版本
    .label = 必须保持为 { $counter }
    .harm = 装有它的系统将永远收不到 { $next }
security-below-rebuild = { $new } 低于 { $source } 的 rebuild 版本
    .label = 前面要加 `.1`
    .harm = 装有 { $source }+rb1 的系统将永远收不到这个安全更新
security-lacks-deepin-zero = { $new } 缺少 `deepin0.1`
    .label = 前面要加 `deepin0.1`
    .harm = 装有它的系统将永远收不到 { $next }
numbered-for-other-deepin = { $new } 是 deepin { $written } 的版本号，目标却是 { $major }
    .label = 应为 { $major }
    .help = 如果版本号没错，则把目标改为 deepin { $written }
deepin-without-number = { $new } 的 `deepin` 后面没有数字
    .label = 需要数字
    .harm = 它的 rebuild 版本会高于 deepin1
deepin-leading-zero = { $new } 的数字前面补了零
    .label = 去掉这个零
    .harm = dpkg 认为它与不补零的写法是同一个版本
deepin-dot-without-update = { $new } 中有一个点，而这种写法只与 `+dp` 连用
    .label = 应改为递增前一个数字
    .harm = 它会高于上一个版本的安全更新
deepin-counts-from-zero = { $new } 从 0 计数，而 0 是留给构建用的
    .label = 应从 1 开始
    .harm = 它会低于未修改软件包的 rebuild 版本
deepin-signs-without-suffix = { $new } 由 deepin 署名，却没有 deepin 后缀
    .label = 这个版本号属于 Debian
base-cut-short = { $new } 漏掉了基础版本 { $base } 中的 `{ $lost }`
    .label = 前面要加 `{ $lost }`
native-without-plus = { $new } 低于 { $base } 的 rebuild 版本
    .label = 前面要加 `+`
    .harm = 装有 { $base }+deepin0+rb1 的系统将永远收不到这个版本
tag-before-suffix = { $new } 的 `deepin` 前面多了 `{ $tag }`
    .label = 不属于 Debian 的版本号
    .harm = 它会高于同一基础版本上以后的所有 `deepinY`
deepin-suffix-dropped = { $new } 接在 { $old } 之后，却没有 deepin 后缀
    .label = 这个版本号属于 Debian

## 违规：spec

dist-dropped = { $new } 去掉了 { $old } 的 dist 标记
    .label = 需要 { -dist }
caret-in-epel7 = { $new } 含有 `^`，EPEL 7 不支持
    .label = 它的 rpm 太旧，无法识别
snapshot-starts-with-hash = { $new } 的快照信息以哈希开头
    .label = 应以日期或序号开头
snapshot-starts-with-word = { $new } 的快照信息既不以日期开头，也不以序号开头
    .label = 应以日期或序号开头
snapshot-date-invalid = { $new } 的快照信息以 { $digits } 开头，但这不是日期
    .label = 必须是 YYYYMMDD
snapshot-too-long = { $new } 的快照信息在日期或序号之后超过了 17 个字符
    .label = 太长
    .harm = 版本号过长，在列表和文件名中难以阅读
snapshot-hash-too-long = { $new } 的快照信息中，哈希超过了 10 位
    .label = 太长
    .harm = 版本号过长，在列表和文件名中难以阅读
snapshot-undated = 快照 { $new } 没有日期
    .label = 需要 YYYYMMDD
    .harm = 没有人看得出源码是什么时候的
prerelease-release-too-high = 先行版本 { $new } 的 Release 不小于 1
    .label = 必须是 0.N
    .harm = 装有它的系统将永远收不到 { $release }
release-does-not-restart = { $new } 是该上游版本的第一次构建，Release 却不是 1
    .label = 此前的版本都从 1 开始
    .harm = 版本号会暗示此前有过并不存在的构建
release-below-one = { $new } 的 Release 小于 1，却没有先行版本标识
    .label = 应从 1 开始
character-out-of-place = 版本号 { $upstream } 中不应出现 `{ $written }`
    .label = 不符合 Fedora 的写法
dist-written-out = { $new } 把 dist 标记写死成了 `{ $tag }`
    .label = 应换成 { -dist }
dist-twice = { $new } 中的 dist 标记出现了两次
    .label = 重复了
    .harm = 每个构建的名称中都会重复这个标记
dot-before-dist = { $new } 在 dist 标记前多了一个点，而该标记自带一个点
    .label = 会得到 `..`
    .harm = rpm 会拒绝这个 spec
dist-runs-into-number = { $new } 中的 `{ $more }` 与 dist 标记的数字连在了一起
    .label = 需要用点隔开
    .harm = 这个构建看上去属于很久以后的发行版，会高于随后的构建
dist-followed-by-word = { $new } 的 dist 标记之后是 `{ $more }`，而那里只能写小幅递增的序号
    .label = 是本地构建留下的吗？
    .help = 如果这是厂商后缀，请在 `[vendor]` 中写明
dist-before-snapshot = { $new } 把快照或先行版本信息写在了 dist 标记之后
    .label = dist 标记应在最后
    .harm = 较新发行版上的旧快照会高于这个快照
subpackage-falls = 子包 { $name } 从 { $old } 降到了 { $new }
    .label = 必须更高
    .harm = 装有 { $name } { $old } 的系统将永远收不到这个构建
subpackage-stays = 子包 { $name } 在新的构建中仍是 { $old }
    .label = 必须更高
    .harm = 装有 { $name } { $old } 的系统将永远收不到这个构建
obsoletes-too-low = `Obsoletes: { $name } { $bound }` 没有涵盖 { $name } { $old }
    .label = 太低
    .help = 改为 `< { $enough }`
log-lacks-entry = 版本号已变为 { $own }，最新的 %changelog 条目却仍是 { $named }
    .label = 上面需要一个新条目
    .harm = 软件包自己的变更日志不会提到这次更新
    .help = 请添加一个条目；提交版本号之前，`verlint bump -m TEXT` 可以代劳
log-names-no-release = 新的 %changelog 条目没有像之前的条目那样写出完整版本 { $own }
    .label = 版本不完整
log-out-of-order = 新的 %changelog 条目的日期早于它下面的条目
    .label = 早于 { $beneath }
    .harm = rpm 会报错，较早的条目也不会写入软件包
log-wrong-weekday = { $date } 是{ $weekday ->
        [Monday] 星期一
        [Tuesday] 星期二
        [Wednesday] 星期三
        [Thursday] 星期四
        [Friday] 星期五
        [Saturday] 星期六
        [Sunday] 星期日
       *[other] {" "}{ $weekday }
    }，新的 %changelog 条目写错了星期或日期
    .label = 不是这一天
    .harm = rpm 每次构建都会警告日期有误
log-date-invalid = rpm 无法解析新的 %changelog 条目的日期
    .label = 格式应如 `Mon Jan 15 2024`
    .harm = rpm 会报错，这些条目也不会写入软件包
source-changes-unbumped = 源码或补丁 { $source } 有改动，版本号却仍是 { $version }
    .label = 需要递增 Release
subpackage-rises-alone = 子包 { $name } 的版本号升高了，源码包却仍是 { $version }
    .label = 需要递增 Release
file-changes-unbumped = { $path } 有改动，版本号却仍是 { $version }
    .label = 必须递增

## 违规：RuyiSDK

datestamp-invalid = { $new } 的日期时间戳不是 YYYYMMDD 格式的日期
    .label = 必须是 ruyi.YYYYMMDD
prerelease-after-datestamp = { $new } 把先行版本标识写在了日期时间戳之后
    .label = 顺序反了
    .harm = 包管理器会把这个先行版本当作稳定版提供
datestamp-misspelt = { $new } 的日期时间戳没有写成 `ruyi.YYYYMMDD`
    .label = 必须是 ruyi.YYYYMMDD
pep440-prerelease = { $new } 的先行版本标识用了 PEP 440 的写法
    .label = 应写出完整的单词
hash-in-prerelease = { $new } 把提交哈希写在了影响排序的位置
    .label = 哈希应放在加号之后
served-as-stable = { $new } 会被当作稳定版提供
    .label = 必须以 `alpha`、`beta`、`pre` 或 `rc` 开头
    .harm = 想安装最新稳定版的用户会装上这个版本
date-pattern-broken = { $new } 没有像 { $highest } 那样在同一位置写 YYYYMMDD 日期
    .label = 与原有格式不符

## 违规：SemVer

major-zero = { $new } 的主版本号是 0
    .label = 应从 1 开始
prerelease-has-capitals = { $new } 的先行版本号含有大写字母
    .label = 必须小写
not-reset = { $new } 接在 { $old } 之后，更低的各位却没有归零
    .label = 更低的各位要归零
metadata-invalid = { $new } 的编译元数据不是真实的日期加编译 ID
    .label = 必须是 YYMMDD.N
prerelease-left-behind = { $new } 跳过了 { $old } 的正式版，{ $stable } 从未发布
    .label = 已转向下一个版本

## 违规：Ubuntu

ubuntu-suffix-dropped = { $new } 接在 { $old } 之后，却没有 Ubuntu 后缀
    .label = 这个版本号属于 Debian
suffix-on-own-package = { $new } 带有 Ubuntu 后缀，而从 { $old } 看，这是 Ubuntu 自己的软件包
    .label = 表示对 Debian 软件包的修改
    .harm = 它看起来像是对 Debian 软件包的修改，之后的上传还会沿用这个后缀
two-suffixes = { $new } 有两个后缀
    .label = 多了一个
    .harm = 下次合并之前，每次上传都得带着这两个后缀
numbered-for-other-ubuntu = { $new } 是 { $written } 的版本号，目标却是 { $series }
    .label = 应为 { $number }
    .help = 如果版本号没错，则把目标改为 { $meant }
development-version-in-stable = { $new } 是开发阶段的版本号，而 { $series } 已经发布
    .label = 这个版本号属于下一个系列
series-not-named = { $new } 没有写明系列，而其他系列中也有 { $old }
    .label = 需要 { $number }
counter-carried = { $new } 是基于 { $base } 的第一次上传，计数却是 { $counter }
    .label = 应从 1 重新计数
stable-version-in-development = { $new } 是稳定版更新的版本号，而该系列仍在开发中
    .label = 应递增前一个数字
    .harm = 它可能与上一个系列的更新冲突

## 违规：顺序

version-malformed = `{ $new }` 不是有效的版本号：{ $cause }
    .label = 无效
release-plain = { $version }
release-in-log = { $version }（见 %changelog）
release-tagged = { $version }（已发布为 { $tag }）
release-on-branch = { $version }（在 { $branch } 上）
label-before = 修改之前
label-older-entry = 较早的条目
label-in-index = 软件源中已有
label-tagged = 已发布为 { $tag }
label-on-branch = 在 { $branch } 上
epoch-lost = { $new } 的 epoch 低于 { $release }
    .label = epoch 更低
    .harm = 装有 { $old } 的系统将永远收不到这个版本
sorts-below = { $new } 低于 { $release }
    .label = { $part }更低
    .harm = 装有 { $old } 的系统将永远收不到这个版本
used-already = 版本号已经用过：{ $release }
    .label = 必须更高
    .harm = 装有 { $old } 的系统将永远收不到这次修改
used-meanwhile = 版本号已经用过：{ $release }
    .label = 必须更高
    .harm = 装有 { $old } 的系统将永远收不到这次修改
    .help = 变基到 { $branch } 或合并它，再用 `verlint check --fix` 解决冲突并改用下一个版本号
counts-as-same = { $new } 在排序上等同于 { $release }
    .label = 必须更高
    .harm = 装有 { $old } 的系统将永远收不到这个版本
returns-to-release = 版本号退回到了 { $release }
    .label = 此前已发布
    .harm = 在版本号再次升高之前，装有 { $old } 的系统收不到任何后续修改
epoch-zero = { $new } 的 epoch 为 0，与不写相同
    .label = 不需要
epoch-not-needed = { $new } 提高了 epoch，但 { $without } 本就高于 { $old }
    .label = 不需要
tagged-on-other-line = { $new } 已在另一条历史线上发布为 { $tag }
    .label = 已被占用
tagged-release-taken-over = { $new } 已在另一条历史线上发布为 { $tag }，清单文件与此完全相同
    .label = 已被占用
    .harm = 如果这条线只是同步那次发布，就没有问题；新的发布需要另一个版本号
above-newer-branch = { $branch } 上的 { $new } 高于 { $newer } 上的 { $lower }
    .label = 在 { $branch } 上
    .help = 先把较新的分支 { $newer } 更新到比它更高的版本

## 违规：软件包

release-uncounted = { $cause }
    .label = 未检查
no-longer-a-package = { $path } 不再给出 { $name } 的版本号
    .label = 此文件中找不到软件包
adds-to-released-entry = 向 { $version } 的条目追加了内容，而它已发布为 { $tag }
    .label = 不在那次发布之中
    .help = 把这项修改写进新的条目
too-small-for-breaking = 对于不兼容的修改“{ $subject }”，{ $new } 的增幅太小
    .label = 太低
too-small-for-feature = 对于新功能“{ $subject }”，{ $new } 的增幅太小
    .label = 太低
changed-after-release = { $path } 有改动，而 { $version } 已发布为 { $tag }
    .label = 已发布
lock-out-of-date = { $lock } 中是 { $name } { $locked }，而软件包已是 { $version }
    .label = 已过时
    .help = 执行 `verlint check --fix`，并提交锁文件
still-unreleased = { $version } 仍是 { $target }
    .label = 请写明目标发行版
    .help = `verlint bump --for release` 可以完成这个条目
version-of-a-build = { $version } 是 CI 构建版本号
    .label = 不能用于发布
depends-on-git = { $name } 依赖 { $dependency } 的某个 git 提交
    .label = 未发布
depends-on-prerelease = { $name } 依赖 { $dependency } 的先行版本 { $requirement }
    .label = 未发布
depends-on-path = { $name } 通过路径依赖 { $dependency }，且没有写版本号
    .label = 未发布
tag-does-not-match = 标签 { $tag } 与 { $name } { $version } 不一致
    .label = 标签写的是 { $tagged }
    .help = 请更改标签名；如果标签没有错，请提交该版本号并把标签移过去
checksum-changed = 已有版本 { $version } 中，{ $file } 的校验和变了
    .label = 新的内容
    .help = 为它新增一个清单文件
exception-unused = 没有软件包的版本号是 { $version }，这条例外已不再适用
    .label = 没有匹配项
    .help = 删除它
no-package-at-path = { $path } 处没有软件包
    .label = 没有匹配项
    .help = 更正路径
autorelease-counts-lower = 使用 %autorelease 后版本号是 { $new }，不高于 { $old }
    .label = 按提交次数算出
    .help = 在提交说明中单独写一行 `[bump release: { $needed }]`
log-ahead-of-spec = 新的 %changelog 条目写的是 { $named }，spec 的版本号却是 { $own }
    .label = 比 spec 更高
    .help = 把 spec 升到 { $named }
log-names-other-version = 新的 %changelog 条目写的是 { $named }，spec 的版本号却是 { $own }
    .label = 不是 spec 的版本号
    .help = 在条目中写 { $own }
log-repeats-version = 新的 %changelog 条目重复了 { $named }，是不是忘了递增版本号？
    .label = 与上一个条目相同
members-differ = { $path } 是 { $version }，{ $other } 却是 { $theirs }
    .label = 一个成员
    .help = 把 { $other } 也改为 { $wanted }
label-other-member = 另一个成员
member-unreadable = 无法读取 lockstep 成员 { $path }：{ $cause }
    .label = 由此配置指定
product-did-not-rise = { $component } 升到了 { $version }，{ $product } 中的产品版本号却没有递增
    .label = 也必须递增
requirement-unmet = `{ $requirement }` 不接受 { $name } { $version }
    .label = 不再相符
    .help = 改为要求 { $version }
label-members-version = 软件包的版本号
crate-left-behind = { $path } 自 { $tag } 以来有改动，{ $name } 却仍是 { $version }
    .label = 与 { $tag } 中相同
version-of-a-snapshot = { $version } 是快照的版本号
    .label = 不能用于发布

## 配置和名称

exception-needs-reason = 例外必须写明原因
package-outside = 软件包必须位于仓库之内
path-is-address = 这是一个网址；请给出仓库内或相邻检出目录中某个文件的路径
product-needs-components = `[[lockstep]]` 中的 `product` 和 `components` 必须同时出现
unknown-key-near = 未知的键 `{ $written }`，是不是想写 `{ $nearest }`？
unknown-value-near = 未知的值 `{ $written }`，是不是想写 `{ $nearest }`？
unknown-key = 未知的键 `{ $written }`；可用的键有 { $known }
unknown-value = 未知的值 `{ $written }`；可用的值有 { $known }
settings-invalid = 配置有误：{ $cause }
settings-are-link = { $path } 是符号链接，verlint 不会跟随；请使用 --config
not-a-file = { $path } 不是文件
unknown-rule-near = 未知的规则 `{ $name }`，是不是想写 `{ $nearest }`？
unknown-rule = 未知的规则 `{ $name }`；`verlint explain` 可以列出全部规则
scheme-misspelt = 未知的版本规范 `{ $name }`，是不是想写 `{ $nearest }`？
scheme-unknown = 未知的版本规范 `{ $name }`；可用的有 { $all }
scheme-for-other-kind = 配置为 { $path } 指定了版本规范 { $scheme }，但它适用于另一类文件
needs-repository = 此操作需要 git 仓库，而当前目录不在仓库中
no-such-package = 这里没有软件包 `{ $name }`
no-such-package-near = 这里没有软件包 `{ $name }`，是不是想写 `{ $nearest }`？
several-packages = 有多个软件包可选：{ $paths }；请用 --package 指定一个
very-many-packages = 有多个软件包可选：{ $paths }，以及另外 { $more } 个；请用 --package 指定一个
no-package-in-commit = 该提交中没有 debian/changelog、RPM spec、带版本号的 Cargo.toml、pom.xml、npm 工作区或 RuyiSDK 清单文件，也没有 `[[package]]` 指定其他文件
no-package-here = 这里没有 debian/changelog、RPM spec、带版本号的 Cargo.toml、pom.xml、npm 工作区或 RuyiSDK 清单文件，也没有 `[[package]]` 指定其他文件
member-missing = 没有这个文件
member-without-version = 其中没有版本号
member-not-valid = { $cause }
submodule-not-fetched = 子模块 { $folder } 中没有它；请执行 `git submodule update --init`

## 软件包为何采用该版本规范

scheme-from-option = --scheme
scheme-from-package = 它的 [[package]] 配置
scheme-from-setting = 配置项 scheme
scheme-from-kind = 文件类型是 { $kind }
scheme-from-index = 位于 RuyiSDK 软件源中
scheme-from-dist = Release 含有 { -dist } 或 %autorelease
scheme-without-dist = Release 没有 dist 标记
scheme-from-target = 有条目以 { $target } 为目标
scheme-from-aim = 下一次上传的目标是 { $target }
scheme-from-ubuntu-suffix = { $version } 带有 Ubuntu 后缀
scheme-from-deepin-suffix = { $version } 带有 deepin 后缀
scheme-from-deepin-folder = 存在 debian/deepin/ 目录
scheme-from-workflow = 有工作流使用了 { $shared }
scheme-from-maintainer = Maintainer 是 deepin 的邮箱
scheme-without-sign = changelog 中没有 Ubuntu 或 deepin 的迹象

## 各命令的提示和拒绝理由

nothing-to-check = 没有可检查的内容：找不到 debian/changelog、RPM spec、带版本号的 Cargo.toml、pom.xml、npm 工作区或 RuyiSDK 清单文件
range-has-three-dots = `{ $range }` 中有三个点；audit 只接受 REV 或 BASE..REV
in-commit = 在提交 { $commit } 中
audit-cut-short = 这是浅克隆，只能检查到 { $commit }；请执行 `git fetch --unshallow --tags`
package-not-in-range = 该范围内没有提交涉及软件包 `{ $name }`
branches-unknown = git 找不到分支 { $names }；请检查拼写，或先 fetch
needs-two-branches = 检查升级路径需要两个发行分支；请在命令行或 verlint.toml 的 `branches` 中从旧到新列出
no-version-on-branch = 无法确定 { $branch } 上 { $path } 的版本号
branches-hold-no-package = 这些分支上没有可比较的软件包：{ $names }
judged-as-they-stand = 没有更早的提交可供比较，因此只按现状检查软件包
last-commit-judged = 暂存区没有改动，因此检查最近一次提交
not-a-repository = 这里不是 git 仓库；`verlint show` 和 `verlint verify` 不需要仓库
needs-scheme = 需要 --scheme，可选值有 { $all }
cannot-enter = 无法进入 { $path }
cannot-write-output = 无法写入标准输出
cannot-read-input = 无法读取标准输入
on-line = 第 { $number } 行
date-invalid = 必须是 YYYY-MM-DD 格式的日期
value-is-empty = 它是空的
not-a-version = `{ $typed }` 不是 { $scheme } 版本号：{ $cause }
not-a-version-near = `{ $typed }` 不是 { $scheme } 版本号：{ $cause }；是不是想写 { $meant }？
compare-takes-two = `compare` 需要两个版本号，中间可以加一个运算符
versions-have-no-order = 这两个版本号无法比较
no-operator = `{ $word }` 不是运算符；请使用 lt、le、eq、ne、ge 或 gt
compared-equal = { $a } = { $b } （影响排序的部分都相同）
compared = { $a } { $sign } { $b } （{ $part }不同）
version-is-right = { $version } 是正确的 { $scheme } 版本号。
build-version-invalid = { $version } 不是有效的版本号，请检查 --dist
not-in-work-tree = 工作区中没有 { $path }
rebuild-not-in-git = deepin 的 `+rbN` 不提交到 git，构建时由 `verlint ci-version --rebuild N` 生成
autorelease-needs-no-edit = 无需修改文件：%autorelease 会把下一个提交计入，空提交也算
wrote-files = 已写入 { $paths }
wrote-copy = 已写入 { $paths }；这是一份副本，请更新其中的文件和校验和
wrote-version = 已把 { $version } 写入 { $path }
file-exists = { $path } 已存在
first-release-needs-target = 无法得知这次发布面向哪个发行版：请加上 --target
nobody-to-sign = 无法为条目署名；请设置 DEBFULLNAME 和 DEBEMAIL，或 git 的 user.name 和 user.email
entry-not-utf8 = `{ $line }` 不是 UTF-8 编码，无法写入条目；请使用 UTF-8 编码的姓名，并用 -m 给出改动说明
no-version-to-allow = { $path } 的版本号未知，无法记录例外；请在 verlint.toml 中把该规则设为 "off"
recorded-exception = 已在 { $path } 中为 { $versions } 记录 { $rule } 的例外，并加入暂存区
write-leaves-repository = 符号链接使它指向仓库之外
write-through-link = 它是符号链接
write-read-only = 它是只读的
write-overtaken = 它在读取之后被改动过
cannot-write-nothing-changed = 无法写入 { $path }，因此未作任何修改
cannot-write = 无法写入 { $path }
cannot-put-back = { $cause }；而且 { $path } 未能还原
nothing-changed = 未作任何修改
own-path-unknown = 无法确定 verlint 自身的路径
cannot-create = 无法创建 { $path }
cannot-remove = 无法删除 { $path }
two-earlier-hooks = { $hook } 和 { $kept } 同时存在且内容不同；请保留一个，再重新安装
hook-installed = 已安装 { $hook }
hook-removed = 已移除 { $hook }
hook-restored = 已恢复原有的 { $hook }
no-hook-installed = { $folder } 中没有 verlint 的钩子
cannot-lock = 无法锁定 { $path } 以防止同时写入
message-has-no-place = { $path } 不记录变更日志，说明没有写入；请把它写进提交说明
entry-needs-message = 条目没有说明改了什么，不能这样发布；请加上 -m TEXT
distribution-unreadable = dpkg 无法把 `{ $name }` 识别为发行版；名称只能含字母、数字和 `+-.`，多个名称以空格分隔
series-name-unknown = 本机不知道 { $series } 的代号，请用 --target 指定
draft-refused = 写入的结果通不过检查，因此没有写入：{ $cause }
dist-is-for-specs = --dist 只用于 RPM spec，而 { $path } 不是
build-of-other-upstream = { $version } 是从基准分支算起的，写入后构建要找的就不是 { $upstream } 的源码压缩包了；请去掉 --base 或 --write

## 报告

title-findings = 发现的问题
title-by-rule = 按规则统计
title-packages = 软件包
title-branches = 分支
title-timeline = 时间线
title-notices = 说明
column-finding = 问题
column-where = 位置
column-wrong = 错在哪里
column-remedy = 解决办法
column-package = 软件包
column-scheme = 版本规范
column-old = 旧版本号
column-new = 新版本号
column-date = 日期
column-commit = 提交
column-notice = 说明
column-version = 版本号
column-upstream = 上游版本号
column-path = 路径
column-reason = 判断依据
column-branch = 分支
column-rule = 规则
column-errors = 错误
column-warnings = 警告
column-notes = 提示
cell-unknown = 未知
level-note = 提示
level-warning = 警告
level-error = 错误
lead-in-commit = { $lead }（提交 { $commit }）
unshipped-untagged = { $old } 没有发布标签，看来未曾发布
unshipped-private = 该软件包不对外发布，{ $old } 也没有标签
unshipped-until-later = { $old } 是后来才发布的
unshipped-not-merged = { $old } 从未推送到默认分支或发行分支
moves-series = 这次上传从 { $from } 改投 { $to }
hidden-by-plain = 仍可指定版本号安装它，但它会被 { $plain } 遮住
harm-if-shipped = { $reason }；不过，确实装有 { $old } 的系统将永远收不到这个版本
allowed-for-this-run = 本次运行已放行
allowed-because = 已放行：{ $reason }
right-form-sorts-lower = 正确的写法排序更低，请等到下一个上游版本再改
either-or = { $first } 或 { $second }
sentences = { $what }。{ $harm }。
sentences-with-remedy = { $what }。{ $harm }。{ $remedy }。
sentences-in-commit = 提交 { $commit }：{ $text }
use-version = 改用 { $versions }
use-and-help = { $versions }；{ $help }
checked-commits = { $commits } 个提交，其中 { $touching } 个改动了软件包
checked-branches = { $branches } 个分支上的 { checked-packages }
checked-packages = { $packages } 个软件包
totals = 已检查 { $scope }：{ $errors } 个错误，{ $warnings } 个警告。
rows-left-out = 篇幅所限，省略了 { $rows } 行；全部问题见日志。
see-explain = 详细说明和记录例外的方法见 `verlint explain { $rule }`。
page-summary = { $summary }。
    否则，{ $harm }。
page-setup = 在新建的仓库中：
page-bad = 错误示例：
page-good = 正确示例：
page-exception = 为某一个版本记录例外：
read-as = 按 { $scheme } 规范解读 { $version }：
record-if-unbuilt = 如果 { $old } 从未构建过，请用 `verlint allow { $rule } --reason TEXT` 记录下来
help-or-use = { $help }；否则{ $versions }
see-fix = `{ $command }` 可以写入正确的版本号，之后重新提交即可。

## GitHub Action

ref-deleted = 引用已被删除，没有可检查的内容
comment-not-written = 未能写入拉取请求的评论：{ $cause }
event-has-no-base = { $event } 事件没有基准，因此只按现状检查软件包
branch-is-unrelated = 该分支与 { $default } 没有共同的提交，因此只按现状检查软件包

## 厂商

vendor-suffix-missing = { $new } 的目标是 { $target }，却没有后缀 `{ $suffix }`
    .label = 这个版本号属于父发行版
suffix-needs-counter = 厂商后缀 `{ $suffix }` 必须含有且只含一个 `{"{n}"}`
suffix-invalid = 厂商后缀 `{ $suffix }` 会生成 { $version } 这样的无效版本号：{ $cause }
suffix-out-of-order = 厂商后缀 `{ $suffix }` 会生成 { $version } 这样的版本号，它们无法在父发行版的 1.0-1 和 1.0-2 之间递增
suffix-needs-target = 厂商后缀 `{ $suffix }` 含有系列：请加上 --target，如 `--target noble`
means-vendor = 厂商对 { $base } 的修改
means-vendor-below = 厂商的构建，低于 { $base }
means-parents-update = 其中包含的父发行版稳定版更新
has-empty-part = { $new } 中有一个点后面没有数字
    .label = 多余的点
    .harm = 它与上游和标签所写的版本号不一致

## 违规：陷阱

has-wildcard = { $new } 用通配符代替了数字
    .label = 不是数字
    .help = 写明 { $line }N 中的具体版本
version-is-hash = 版本号 { $upstream } 是提交哈希
    .label = 没有先后顺序
    .help = 以上游最近发布的版本号或 0 开头，后面加上日期
revision-is-hash = 提交哈希 { $revision } 被当成了 Debian 修订号
    .label = 后面要加修订号
snapshot-by-hash = 快照 { $new } 的顺序取决于哈希
    .label = 前面要加日期或序号
repack-before-prerelease = { $upstream } 把重打包标记写在了先行版本标识之前
    .label = 顺序反了
    .harm = 如果正式版 { $numbers } 无需重打包，就会低于它
repack-after-dot = { $upstream } 的重打包标记前面是点
    .label = 应为加号
    .harm = 装有它的系统将永远收不到 { $numbers }.1
leading-number-jumps = { $new } 比 { $old } 高得离谱
    .label = 是不是漏了点，或多了一位数字？

## verlint 的判断及其依据

belief-owner = 软件包归属
belief-target = 目标
belief-shipped = 是否已发布
belief-custom = 惯例
cell-own = 自有
cell-derived = 来自别处
cell-yes = 是
cell-no = 否
owner-from-option = --own 表明该软件包是发行版自有的
owner-from-setting = 设置 `own` 指明了软件包的归属
owner-without-sign = 没有迹象表明该软件包是发行版自有的
owner-has-no-parent = 此方案不在其他发行版的版本上添加后缀
owner-deepin-maintains-native = 这是原生软件包，且 Maintainer 使用 deepin 的地址
owner-deepin-maintains-and-signs = Maintainer 使用 deepin 的地址，且最近的条目由 deepin 签署、不带后缀
owner-deepin-signs-all = 此前的条目全部由 deepin 签署、不带后缀
owner-others-signed = 此前的条目不是由 deepin 签署的
owner-maintainer-not-deepins = Maintainer 使用的不是 deepin 的地址
owner-by-plain-upload = 最近一个不带后缀的版本 { $version } 上传到了 { $target }
owner-scheme-was-named = 明确指定了 Fedora 的方案
owner-built-for-release = 分支或目标是 Fedora 的某个发行版本
owner-has-sources-file = spec 旁边有 `sources` 文件
owner-not-fedoras = 没有迹象表明该 spec 由 Fedora 自己维护
target-from-option = 由 --target 指定
target-from-entry = 由条目指定
target-from-branch = 分支以它命名
target-from-vendor = 它是 [vendor] 中的第一个发行目标
target-from-suffix = 由版本的后缀指定
target-from-last-upload = 上一次上传到了那里
target-without-sign = 没有任何地方指定目标
shipped-in-archive = 软件仓库中有此版本
shipped-with-tag = 它有标签 { $tag }
shipped-on-branch = 它在 { $branch } 上，那里的每个提交都会被构建
shipped-without-sign = 没有标签或软件仓库能表明它是否已发布
unshipped-in-development = { $old } 仍在开发中，也没有标签
custom-goes-to = 最近的条目都上传到 { $target }
custom-leaves-entries-open = 最近的条目都保持为 UNRELEASED
custom-has-revision = 最近的版本都带修订号
custom-deepin-signs-plainly = 最近的条目都由 deepin 签署、不带后缀
custom-log-names-version = 最近的 %changelog 条目都写明了版本
custom-log-names-release = 最近的 %changelog 条目都写明了 Release
custom-restarts-release = 最近的上游版本都从 Release 1 开始
custom-keeps-count = 最近的构建只提高了 Release 的末尾
harm-on-grounds = { $harm }（软件包归属的依据：{ $grounds }）
harm-lowered = { $harm }；级别较低，因为{ $reason }
lowered-may-be-own = 从最近的上传和署名人无法确定这是谁的编号；可以用设置 `own` 指明
lowered-in-preparation = 该条目仍在准备中
lowered-not-committed = 该变更尚未提交
lowered-not-shipping = 发布前还可以用后续提交修正
lowered-newer-may-lag = 较新的发行版本可能还会跟上，或者已经停止维护
lowered-archive-unclear = 软件仓库的回答无法确定它是否构成阻碍

## `bump` 选择版本号的理由

why = { $step }；{ $evidence }
why-with-target = { $step }；{ $evidence }；目标是 { $target }（{ $basis }）
why-stands = 沿用正在准备的版本号
why-finishes = 发布正在准备的版本
why-first-change = { $vendor } 对 { $from } 的第一次修改
why-step = 按 { $scheme } 规范，{ $from } 之后的{ $kind ->
        [change] 一次修改
        [upstream] 新上游版本
        [merge] 一次合并
        [nmu] 一次非维护者上传
        [stable] 一次稳定版更新
        [rebuild] 一次重新构建
        [backport] 一次向后移植
        [rollback] 一次回退
        [snapshot] 一个快照
        [prerelease] 一个预发布版本
        [release] 正式版本
       *[other] 一次 { $kind } 升级
    }
to-is-whole = { $to } 带有修订号或后缀，不是上游版本号；去掉 `--for upstream` 即可原样使用
to-is-ambiguous = { $to } 既可能是上游版本号，也可能是软件包的完整版本号；前者请加 `--for upstream`，后者请加 `--for change`
to-is-a-tag = { $to } 看起来是标签名；请只给出版本号，例如 `--to { $version }`
snapshot-is-not-released = { $version } 只是下一个版本的占位版本号；请用 --to 和 --target 给出真正的版本
to-has-datestamp = { $to } 已带日期戳，会按原样使用；请去掉 --commit
draft-reads-otherwise = 没有写入任何内容，因为修改后的文件给出的是 { $read } 而不是 { $version }；请手动设置版本号
release-has-other-upstream = { $release } 属于另一个上游版本，当前源码树中没有它；要从 { $upstream } 继续，请使用 `--for rollback --to { $upstream }`
outranks-newest = { $version } 高于 { $newest }，而后者（{ $tag }）发布自本分支没有包含的开发线；它的用户会得到这份较旧的代码
    .label = 高于另一条开发线
old-line-needs-version = { $cause }；请用 --to 给出本分支要用的版本
tags-are-ahead = 下一个版本本应是 { $version }，但另一个提交已有标签 { $tag }；请用 --to 给出版本
backport-of-which = 这既可能是 { $from } 的回移，也可能是未完成的 { $open } 的回移；请用 --to 指明
old-line-has-version = { $cause }；请用 --to 给出本分支要用的版本，例如 { $own }
custom-goes-without-suffix = 最近的条目上传到发行版时都不带后缀
text-before-suffix = { $new } 在 { $base } 和 deepin 后缀之间多了 `{ $extra }`
    .label = 既不属于 Debian，也不属于 deepin
    .harm = 它掩盖了所基于的 Debian 版本，还可能高于该版本的下一次更新
prerelease-as-revision = { $new } 把预发布标记 `{ $word }` 写在了修订号的位置
    .label = dpkg 把它当作修订号
    .harm = 它会高于正式版本 { $release }
backport-outside-pocket = { $new } 按向后移植编号，却上传到 { $target }
    .label = 向后移植的后缀
    .help = 请上传到 { $series }-backports，或按更新编号
pocket-without-bpo = { $new } 上传到 { $target }，却没有 `~bpo`
    .label = 缺少 `~bpo`
    .harm = 该发行版自身的更新可能需要同一个版本号
starts-ubuntu-suffix = { $new } 加上了 Ubuntu 后缀，而最近的条目都没有
    .label = 该软件包以前没有
    .harm = 软件包自己的编号停止不前，下一个普通版本号又会丢掉这个后缀
line-outside-entry = dpkg 发现这一行不属于任何条目，这通常是合并不当造成的
    .label = 位于署名之后
    .help = 请为它加上标题行，或把它移入某个条目
maintainer-numbers-as-nmu = { $new } 按非维护者上传编号，署名的却是维护者
    .label = NMU 的编号
    .harm = 软件源和缺陷跟踪系统会把它当作别人的上传
autorelease-needs-commit-in = 无需修改任何文件：%autorelease 会计入下一个修改了 { $folder } 中文件的提交
source-keeps-commit = 没有写入任何内容，因为 { $path } 仍会构建提交 { $commit }；请用 --commit 给出新的提交；如果是正式版本，再加上 `--for upstream`
source-keeps-version = 没有写入任何内容，因为 { $path } 仍会构建旧的源码 { $address }；请手动修改相关的宏和版本号
source-is-finals = 没有写入任何内容，因为 { $path } 会构建正式版 { $address }；请手动把预发布标记写进这个地址和版本号
setup-keeps-version = 没有写入任何内容，因为 { $path } 中的 %setup 仍会进入 { $folder }；请用宏来写这个目录，或手动修改 spec
source-stays = { $path } 的第一个源文件名称没有变化；请确认它属于新版本
file-needs-new-name = spec 现在需要的是 { $new } 而不是 { $old }；请重命名或替换该文件

## RuyiSDK 的版本映射和文件

rule-ruyi-distfile = 清单中的文件属于它自己的版本
    .harm = 用户会得到其他版本的文件，或者什么也得不到
    .advice = 新的上游版本需要自己的 distfile 及其大小和校验和。`binary`、`source` 和 `blob` 下的每个名称都必须是其中之一。
ruyi-keeps-checksums = { $version } 使用的是 { $earlier } 的文件和校验和
    .label = 没有变化
    .help = 请填入新版本的文件名、大小和校验和
ruyi-file-missing = 清单中没有名为 { $name } 的 distfile
    .label = 不在 distfiles 之中
ruyi-mapping-broken = { $new } 没有按 { $highest } 的方式映射上游的 { $upstream }
    .label = 另一种编号方式
ruyi-mapping-unknown = 该软件包把上游的 { $upstream } 映射为 { $own }，由此无法确定 { $to } 的写法；请用 --to 直接给出软件包自己的版本号
ruyi-version-exists = 该软件包已有 { $next }；如需更换其中的文件，请使用 { $nearest }

## Maven 和 npm

means-maven-numbers = 数字部分，最先参与比较
means-qualifier = 限定词；`final`、`ga` 和 `release` 不影响顺序，其他的都高于单纯的数字
means-maven-snapshot = 通往 { $release } 的开发版本，排在它之前
maven-version-without-numbers = { $version } 不是完整的数字版本，无法确定下一个版本号；请用 --to 给出
property-serves-stranger = 没有写入任何内容，因为 { $path } 中的一个属性同时为本构建的模块和 { $artifact } 提供版本号；请为它们各用一个属性
lock-not-written = verlint 无法写入 { $path }；请在提交前运行 `{ $command }`
target-from-main-line = 主线的上一次上传针对的是当时正在开发的发行版
ubuntus-in-deepin = { $new } 带有 Ubuntu 的后缀，这是在 Ubuntu 上运行 `dch -i` 时加上的
    .label = 不是 deepin 的后缀
fix-left-to-you = 只有当建议是保留你原意（上游版本、字样和目标发行版都不变）的唯一写法，且写入后不会留下其他问题（例如 changelog 缺少某次上传）时，--fix 才会写入。其余的请自行选择。
fix-waits-for-version = { $path } 的版本号本身还有问题，--fix 不会把它写进其他文件；请先改正，或用 `verlint allow` 记录例外
source-lacks-commit = 没有写入任何内容，因为 { $path } 构建的将是 { $address } 而不是该提交；请手动把相关的宏切换为快照
source-loses-macro = 没有写入任何内容，因为 { $path } 的第一个源文件会变成 { $address }；请手动修改相关的宏和版本号
source-looks-wrong = { $path } 的第一个源文件现在是 { $address }；请确认上游确实这样书写该版本
ruyi-upstream-unknown = { $path } 的 `upstream_version` 是软件包自己的版本号；请改为上游的版本号，`desc` 中也一样
ruyi-prerelease-below = { $next } 会排在该软件包已有的 { $higher } 之下；请选择一个排在它之上的名称，并手动复制清单

## 版本号的副本

rule-stale-copy = 随最近几次发布一起修改的行，这次也要修改
    .harm = 程序、安装文件或文档仍会显示上一个版本
    .advice = `verlint bump` 和 `verlint check --fix` 会修改这些行，带校验和的除外。用 `exclude` 可以排除某个文件。
copy-is-stale = { $path } 中仍是 { $old }，而这一行曾随 { $before } 和 { $old } 一起修改
    .label = 不是 { $new }
    .help = 改为 { $new }；`verlint check --fix` 可以代劳（版本号已提交时加上 --release）
copy-with-checksum-is-stale = { $path } 中仍是 { $old } 及其校验和，而这一行曾随 { $before } 和 { $old } 一起修改
    .label = 不是 { $new }
    .help = 改为 { $new }，并更新校验和
copy-is-in-conflict = { $path } 重复了版本号，而且存在冲突
    .label = 不是 { $new }
    .help = 请解决冲突，并在这一行写入 { $new }
copy-is-astray = { $path } 是 { $held }，而它所跟随的软件包是 { $new }
    .label = 不是 { $new }
    .help = 请在这里写入 { $new }，或把软件包改为想要的版本
sources-names-old-tarball = { $path } 中仍是 { $old }，而不是 { $new }
    .label = 旧的源码包
    .harm = 构建时将找不到源码包
    .help = 请运行 `fedpkg new-sources { $new }`，在 RPM Fusion 则用 `rfpkg`
copies-not-looked-for = 这个浅克隆缺少最近几次发布，无法查找其他重复了版本号的文件；请运行 `git fetch --unshallow`
copy-cannot-hold = { $path } 保持不变，因为 { $new } 不是语义化版本
copies-are-at = 版本号的副本：{ $places }
mend-not-suggested = 无法提交修改建议
