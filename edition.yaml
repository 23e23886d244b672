edition: classic
root: .
site: site/public
recheck: --sample 2000
