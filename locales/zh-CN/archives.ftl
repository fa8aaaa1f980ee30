# 软件源。

## 规则

rule-version-published = 不能使用软件源中已有的版本号
    .harm = 软件源会拒收这次上传，或者保留原有的软件包
    .advice = 文件名不含 epoch，crate 的文件名不含编译元数据，所以只改这些不算新版本。撤回的版本号仍被占用。有发布标签的上传视为该软件包自己的。
rule-upload-not-in-changelog = changelog 必须包含目标 suite 的最近一次上传
    .harm = 已收到那次上传的用户会失去其中的修改
    .advice = 连同条目一起导入那次上传，例如用 `gbp import-dsc`。它往往是非维护者上传或安全更新。

## 发现的问题

published-already = { $old } 已发布在 { $place }
    .label = 已被占用
    .help = 如果那次上传正是这个提交，请用其版本号为该提交打标签，并一同推送标签
published-and-withdrawn = { $old } 虽已撤回，版本号仍被占用，见 { $place }
    .label = 已被占用
published-with-same-files = { $new } 的文件名与 { $old } 相同，后者已发布在 { $place }
    .label = 已被占用
upload-lost = changelog 中缺少 { $old }，它已发布在 { $place }
    .label = 会取代它
    .help = 连同条目一起导入 { $old } 的修改
above-newer-suite = { $new } 高于 { $lower }，后者位于较新的 { $place }
    .label = 高于较新的发行版
    .help = 先向较新的发行版上传更高的版本
release-in-archive = { $place } 中的 { $version }
label-in-archive = 已发布
unshipped-not-published = 软件源中的版本都低于 { $old }，看来它未曾发布
archive-has-other-upstream = { $release } 的上游版本与本仓库不同；请先导入它，或用 --to 指定目标版本
place-archive = { $archive }
place-suite = { $archive } 的 { $suite }
place-as-of = { $place }（查询于{ $age }）
age-minutes = { $count ->
        [0] 不到一分钟前
       *[other] {" "}{ $count } 分钟前
    }
age-hours = {" "}{ $count } 小时前
age-days = {" "}{ $count } 天前

## `published` 的表格

cell-here = 本仓库
cell-only-here = 本仓库；尚未发布任何版本
cell-withdrawn = { $place }（已撤回）
cell-vanished = { $place }（已消失）

## 配置和选项

archive-needs-url = 这个软件源需要 `url`：它的地址或目录
archive-needs-suites = apt 软件源需要 `suites`，从旧到新排列；平铺式软件源写 "./"
archive-key-is-apts = `{ $key }` 只用于 "apt" 和 "apt-lists" 类型
archive-name-invalid = "{ $name }" 不是有效的 suite 或 component 名称
archive-url-invalid = 这个软件源的 `url` 不是有效的地址：{ $cause }；这里只写地址，套件请写在 `suites` 中
archive-url-lacks-protocol = 这个软件源的 `url` 像是地址，但没有以 https:// 或 http:// 开头；如果是目录，请以 ./ 开头
archive-url-has-variable = 请把 dnf 的变量换成实际的值
archive-url-has-query = 必须指向目录，不能带 `?` 或 `#`
archive-url-login-unescaped = 登录信息中的 `/`、`?`、`#` 请分别写成 %2F、%3F、%23；路径中的 `@` 请写成 %40
archive-url-not-local = `file:` 需要完整路径，如 file:///srv/repository
archive-url-other-scheme = 必须以 https://、http:// 或 file:// 开头
archive-package-unknown = [[archive]] 中的 `package`：{ $error }
no-archive-named = 配置中没有可查询的软件源；请在 verlint.toml 中添加 [[archive]]，写明 `kind` 和 `url`
archives-cover-nothing = 配置中的 [[archive]] 都不针对这里的软件包，因此没有查询软件源
archives-need-repository = --from 不读取仓库，不能与 --online 或 --published 同时使用
timeout-invalid = { $name } 必须是 1 到 900 之间的秒数，不能是 "{ $value }"
proxy-invalid = { $name } 的值不是 HTTP 代理的地址

## 其他工具给出的列表

list-line-invalid = { $list } 第 { $line } 行："{ $text }" 既不是该软件包的版本号，也不是 rmadison 表格中的一行；对于 Koji 的表格，请只给出该软件包各行的第一列
list-needs-one-package = 已发布版本的列表没有说明它们属于哪个软件包
list-suite-unknown = { $list } 中有 verlint 不认识的 suite { $suite }；其中的版本号视为已发布，但无法确定它在升级路径中的位置
list-hides-epoch = { $list } 中的构建名称不含 epoch；较高的构建按本软件包的 epoch 比较，但它可能早于该 epoch
list-empty = 已发布版本的列表是空的，而工具出错时也会是这样

## 没有可靠的答复

archive-no-answer = 没有从 { $address } 得到可靠的答复
archive-status = 服务器返回了 { $status }
archive-redirected = 重定向到 { $site } 后，{ $why }
archive-busy = { $why }，并要求等待 { $seconds } 秒；请届时再试
archive-wants-login = { $why }；如果是私有软件源，请把登录信息写入 VERLINT_ARCHIVE_AUTH 或 apt 的 auth.conf；如果已经写入，请检查密码，使用普通 HTTP 时要写成 `machine http://HOST`
archive-file-missing = 没有这个文件
archive-unreachable = 连接失败
archive-no-tls = 无法建立安全连接；服务器的这个端口可能不支持 HTTPS
certificate-untrusted = 本系统不信任服务器的证书；可用 SSL_CERT_FILE 指定其颁发机构
certificate-out-of-date = 服务器的证书已过期或尚未生效
certificate-of-other-host = 服务器的证书属于另一个主机
archive-cut-short = 下载中断
archive-timed-out = 超时；等待服务器响应的时间由 VERLINT_TIMEOUT 设定，目前是 { $seconds } 秒
archive-redirect-unsafe = 服务器的重定向没有给出地址，或地址不是 HTTPS
archive-redirects-endless = 服务器不停地重定向
archive-not-remembered = 无法写入 { $path }
archive-forgotten = 钩子将无法得知软件源的答复：{ $what }：{ $cause }
archive-settings-changed = 某个 [[archive]] 在上次查询后有改动，可能会漏掉已发布的版本；请执行 `verlint published`
archive-memory-damaged = 无法读取已记住的软件源答复，可能会漏掉已发布的版本；请执行 `verlint published`
archive-version-vanished = { $name } { $versions } 曾发布在 { $place }，现已消失，但仍视为已占用；如果确已永久移除，请删除 .git/verlint
archive-version-forgotten = { $name } { $versions } 曾发布在 { $place }，但不在当前配置所指的范围内，不再视为已占用
index-checksum-wrong = 文件的校验和与软件源声明的不符；如果镜像正在同步，可以过几分钟再试
index-unreadable = 无法读取索引
index-damaged = 压缩数据已损坏或提前结束
index-not-served = { $why }，但 Release 中列出了它；如果该镜像只有部分 component，请在 `components` 中写明
index-too-big = 索引解压后超过了 { $most } MiB 的上限
index-too-dense = 索引解压后超过了原大小 { $most } 倍的上限
index-window-too-big = 解压所需的内存超过了 { $most } MiB 的上限
index-part-too-big = 某一行或某个答复超过了 { $most } MiB 的上限
index-entry-too-big = 某个包的条目超过了 { $most } MiB 的上限
index-field-too-big = 某个名称或版本号超过了 { $most } 字节的上限
index-names-too-big = 名称和版本号合计超过了 { $most } MiB 的上限
index-too-many = 其中的条目数超过了 { $most } 的上限
index-too-many-versions = 某个包的版本数超过了 { $most } 的上限
index-entry-incomplete = 有条目缺少包名或版本号
release-file-invalid = 这不是带有 SHA-256 或 SHA-512 校验和的完整 Release 文件
release-file-expired = 它已于 { $date } 过期，软件源中可能已有更新的版本；请改用持续同步的镜像
release-file-date-invalid = 其中的 Valid-Until "{ $date }" 不是有效的日期
release-file-too-many = 其中列出的索引数超过了 { $most } 的上限
release-file-lists-no-index = 其中既没有列出 Sources，也没有列出 Packages
component-unknown = 该 suite 没有名为 "{ $name }" 的 component，只有：{ $known }
flat-repository-missing = { $folder } 中没有 Release、Sources 或 Packages 文件
apt-lists-unavailable = `apt-get indextargets` 执行失败
apt-lists-lack-suite = apt 没有 { $suite } 的列表；请把它加入 apt 的软件源，再执行 `apt-get update`
apt-lists-empty = apt 没有与这个 [[archive]] 相符的列表；请执行 `apt-get update`
rpm-metadata-invalid = 这不是完整的 <{ $root }> 文档
repomd-names-no-primary = 其中没有指出位于该软件源内的 primary 文件
repomd-hash-weak = 其中没有 primary 文件的 SHA-2 校验和
crate-name-invalid = registry 不会接受名为 "{ $name }" 的 crate
cargo-config-unreadable = 无法读取 cargo 的配置；原因可用 `cargo metadata` 查看
registry-file-invalid = 这不是 sparse registry 的文件
registry-wants-token = { $why }；该 registry 需要在 { $variable } 中提供有效的令牌
registry-wants-name = { $why }；只有 CARGO_REGISTRIES_NAME_INDEX 或 cargo 的配置中有这个地址，且 CARGO_REGISTRIES_NAME_TOKEN 中有令牌时，才会发送令牌
registry-without-address = cargo 的配置中没有 registry { $name } 的地址；请在 [[archive]] 的 `url` 中写明它的 sparse 索引
registry-not-sparse = cargo 的配置中，registry { $name } 没有 sparse 索引；请在 [[archive]] 的 `url` 中写明一个
index-ends-in-a-line = 索引在一行的中间结束，说明它被截断了
