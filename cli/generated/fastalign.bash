# shellcheck shell=bash
# Bash completion for fastalign, as 'fastalign completion' prints it.
_fastalign() {
  local words flags typed=${COMP_WORDS[COMP_CWORD]}
  case "${COMP_WORDS[*]:1:COMP_CWORD-1} " in
    'completion '*) words='' flags='--help' ;;
    'manual '*) words='' flags='--help --markdown' ;;
    'report '*) words='' flags='--help -o --out --baseline --column-width' ;;
    'bench '*'--graph ') words='er power-law er-hub er-attributes er-independent' ;;
    'bench '*'--products ') words='blocked library dense' ;;
    'bench '*'--fusion ') words='on off' ;;
    'bench '*'--precision ') words='f32 f64 mixed' ;;
    'bench '*'--device ') words='cpu portable cuda hip sycl' ;;
    'bench '*'--block-width ') words='auto guess 8 16 32 64 128 256' ;;
    'bench '*'--strip-height ') words='auto 8 16 32 64 128' ;;
    'bench '*'--preload ') words='auto 0 1' ;;
    'bench '*'--solver-width ') words='auto 16 32 64 128 256' ;;
    'bench '*'--sinkhorn-teams ') words='auto 1 2 4 8' ;;
    'bench '*'--team-rows ') words='auto 1 2 4' ;;
    'bench '*'--loads-in-flight ') words='auto 1 2 4' ;;
    'bench '*'--classes ') words='auto on off' ;;
    'bench '*'--compression ') words='auto on off' ;;
    'bench '*'--reorder ') words='on off' ;;
    'bench '*'--preset ') words='default parrot' ;;
    'bench '*'--schedule ') words='auto fixed' ;;
    'bench '*'--standardize ') words='auto on off' ;;
    'bench '*'--edges ') words='auto undirected directed typed' ;;
    'bench '*'--prior-kind ') words='auto score evalue' ;;
    'bench '*'--header ') words='yes no' ;;
    'bench '*'--comments ') words='yes no' ;;
    'bench '*'--quotes ') words='yes no' ;;
    'bench '*'--decimal ') words='point comma' ;;
    'bench '*'--first-node ') words='0 1' ;;
    'bench '*'--weights ') words='auto given absolute positive none distance pvalue' ;;
    'bench '*'--repeats ') words='auto largest sum' ;;
    'bench '*'--absent ') words='refuse skip' ;;
    'bench '*'--benchmark_time_unit ') words='s ms us ns' ;;
    'bench '*'--benchmark_format ') words='console json' ;;
    'bench '*) words='' flags='--help --list --budget -o --out --benchmark_out --resume --overwrite --repetitions --benchmark_repetitions --processes --seed --seeds --timeout --memory-cap --shard --counters --no-calibration -q --quiet --method --dataset --sizes --graph --degree --kernel --width --products --fusion --precision --device --block-width --strip-height --preload --solver-width --sinkhorn-teams --team-rows --loads-in-flight --candidates --classes --compression --matrix --reorder --preset --alpha --beta --gamma --lambda-p --lambda-n --lambda-a --lambda-e --lambda-r --damping --outer --inner --tolerance --position-tolerance --prior-weight --refine --schedule --standardize --edges --ranks --threads --graphs --anchors --truth --prior --prior-kind --attrs1 --attrs2 --nodes1 --nodes2 --anchor-ratio --format --delimiter --header --columns --skip-lines --comments --quotes --decimal --encoding --sheet --variable --first-node --weights --repeats --absent --peer-path --peer-authors --peer-fugal --peer-scipy --peer-python --peer-settings --peer-adapter --benchmark_filter --benchmark_list_tests --benchmark_min_time --benchmark_min_warmup_time --benchmark_enable_random_interleaving --benchmark_time_unit --benchmark_format --benchmark_context' ;;
    'merge '*) words='' flags='--help -o --out --partial --force' ;;
    'history export '*) words='' flags='--help --store --machine --configuration --commit -o --out' ;;
    'history check '*) words='' flags='--help --store --machine --configuration --commit --json --threshold --case-threshold --memory-threshold --mrr-tolerance --filter --accept --strict --markdown --last' ;;
    'history show '*) words='' flags='--help --store --machine --configuration --commit --json --threshold --case-threshold --memory-threshold --mrr-tolerance --filter' ;;
    'history run '*) words='' flags='--help --store --steps --build --program --cases --timeout --machine --configuration --counter' ;;
    'history add '*) words='' flags='--help --store --commit --date --machine --configuration --counter' ;;
    'history '*) words='add run show check export' flags='--help' ;;
    'gate '*) words='' flags='--help --threshold --case-threshold --memory-threshold --mrr-tolerance --filter --accept --strict --counter --alpha --markdown --json --budget --cases --timeout --out' ;;
    'compare '*) words='' flags='--help --threshold --case-threshold --memory-threshold --mrr-tolerance --filter --accept --strict --counter --alpha --markdown --json --force' ;;
    'info '*) words='' flags='--help --json' ;;
    'tune '*'--device ') words='cpu portable cuda hip sycl' ;;
    'tune '*'--prior-kind ') words='auto score evalue' ;;
    'tune '*'--header ') words='yes no' ;;
    'tune '*'--comments ') words='yes no' ;;
    'tune '*'--quotes ') words='yes no' ;;
    'tune '*'--decimal ') words='point comma' ;;
    'tune '*'--first-node ') words='0 1' ;;
    'tune '*'--weights ') words='auto given absolute positive none distance pvalue' ;;
    'tune '*'--repeats ') words='auto largest sum' ;;
    'tune '*'--absent ') words='refuse skip' ;;
    'tune '*) words='' flags='--help --dataset --sizes --degree --seed --device --precision --threads --counters --budget --exhaustive --no-store --json --graphs --anchors --truth --prior --prior-kind --attrs1 --attrs2 --nodes1 --nodes2 --anchor-ratio --format --delimiter --header --columns --skip-lines --comments --quotes --decimal --encoding --sheet --variable --first-node --weights --repeats --absent' ;;
    'datasets get '*) words='' flags='--help --mirror' ;;
    'datasets list '*) words='' flags='--help --sources' ;;
    'datasets '*) words='list get' flags='--help' ;;
    'align '*'--prior-kind ') words='auto score evalue' ;;
    'align '*'--products ') words='blocked library dense' ;;
    'align '*'--fusion ') words='on off' ;;
    'align '*'--precision ') words='f32 f64 mixed' ;;
    'align '*'--device ') words='cpu portable cuda hip sycl' ;;
    'align '*'--block-width ') words='auto guess 8 16 32 64 128 256' ;;
    'align '*'--strip-height ') words='auto 8 16 32 64 128' ;;
    'align '*'--preload ') words='auto 0 1' ;;
    'align '*'--solver-width ') words='auto 16 32 64 128 256' ;;
    'align '*'--sinkhorn-teams ') words='auto 1 2 4 8' ;;
    'align '*'--team-rows ') words='auto 1 2 4' ;;
    'align '*'--loads-in-flight ') words='auto 1 2 4' ;;
    'align '*'--classes ') words='auto on off' ;;
    'align '*'--compression ') words='auto on off' ;;
    'align '*'--preset ') words='default parrot' ;;
    'align '*'--schedule ') words='auto fixed' ;;
    'align '*'--standardize ') words='auto on off' ;;
    'align '*'--edges ') words='auto undirected directed typed' ;;
    'align '*'--header ') words='yes no' ;;
    'align '*'--comments ') words='yes no' ;;
    'align '*'--quotes ') words='yes no' ;;
    'align '*'--decimal ') words='point comma' ;;
    'align '*'--first-node ') words='0 1' ;;
    'align '*'--weights ') words='auto given absolute positive none distance pvalue' ;;
    'align '*'--repeats ') words='auto largest sum' ;;
    'align '*'--absent ') words='refuse skip' ;;
    'align '*) words='' flags='--help --threads --anchors --truth --prior --prior-kind --attrs1 --attrs2 --nodes1 --nodes2 --anchor-ratio --er --degree --holdout --seed -o --output --top-k --one-to-one --min-score --plan --json -q --quiet --products --fusion --precision --device --block-width --strip-height --preload --solver-width --sinkhorn-teams --team-rows --loads-in-flight --candidates --classes --compression --preset --alpha --beta --gamma --lambda-p --lambda-n --lambda-a --lambda-e --lambda-r --damping --outer --inner --tolerance --position-tolerance --prior-weight --refine --schedule --standardize --edges --format --delimiter --header --columns --skip-lines --comments --quotes --decimal --encoding --sheet --variable --first-node --weights --repeats --absent' ;;
    *) words='completion manual report bench merge history gate compare info tune datasets align' flags='--help --version' ;;
  esac
  [[ $typed != -* ]] || words=$flags
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$typed")
}
complete -o default -F _fastalign fastalign
