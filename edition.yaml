edition: classic
root: .
site: site/public
recheck: --all
