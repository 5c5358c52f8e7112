# The sources that a methods paragraph may cite, by the words in which it cites them.

known_references <- c(
  `Belloni, Chernozhukov and Hansen 2014` = paste(
    "Belloni A, Chernozhukov V, Hansen C (2014). Inference on treatment effects after selection",
    "among high-dimensional controls. Review of Economic Studies 81, 608-650.",
    "doi:10.1093/restud/rdt044"
  ),
  `Brookmeyer and Crowley 1982` = paste(
    "Brookmeyer R, Crowley J (1982). A confidence interval for the median survival time.",
    "Biometrics 38, 29-41. doi:10.2307/2530286"
  ),
  `Chernozhukov and others 2018` = paste(
    "Chernozhukov V, Chetverikov D, Demirer M, and others (2018). Double/debiased machine learning",
    "for treatment and structural parameters. The Econometrics Journal 21, C1-C68.",
    "doi:10.1111/ectj.12097"
  ),
  `Crump and others 2009` = paste(
    "Crump RK, Hotz VJ, Imbens GW, Mitnik OA (2009). Dealing with limited overlap in estimation of",
    "average treatment effects. Biometrika 96, 187-199. doi:10.1093/biomet/asn055"
  ),
  `Dahabreh and others 2020` = paste(
    "Dahabreh IJ, Robertson SE, Steingrimsson JA, Stuart EA, Hernan MA (2020). Extending",
    "inferences from a randomized trial to a new target population. Statistics in Medicine 39,",
    "1999-2014. doi:10.1002/sim.8426"
  ),
  `Hainmueller 2012` = paste(
    "Hainmueller J (2012). Entropy balancing for causal effects: a multivariate reweighting method",
    "to produce balanced samples in observational studies. Political Analysis 20, 25-46.",
    "doi:10.1093/pan/mpr025"
  ),
  `Han and Wang 2013` = paste(
    "Han P, Wang L (2013). Estimation with missing data: beyond double robustness. Biometrika 100,",
    "417-430. doi:10.1093/biomet/ass087"
  ),
  `Huang, Wu and Zeng 2024` = paste(
    "Huang J, Wu C, Zeng L (2024). Pseudo-empirical likelihood methods for causal inference.",
    "arXiv preprint."
  ),
  `Li, Morgan and Zaslavsky 2018` = paste(
    "Li F, Morgan KL, Zaslavsky AM (2018). Balancing covariates via propensity score weighting.",
    "Journal of the American Statistical Association 113, 390-400.",
    "doi:10.1080/01621459.2016.1260466"
  ),
  `Lunceford and Davidian 2004` = paste(
    "Lunceford JK, Davidian M (2004). Stratification and weighting via the propensity score in",
    "estimation of causal treatment effects: a comparative study. Statistics in Medicine 23,",
    "2937-2960. doi:10.1002/sim.1903"
  ),
  `Robins and Finkelstein 2000` = paste(
    "Robins JM, Finkelstein DM (2000). Correcting for noncompliance and dependent censoring in an",
    "AIDS clinical trial with inverse probability of censoring weighted (IPCW) log-rank tests.",
    "Biometrics 56, 779-788. doi:10.1111/j.0006-341X.2000.00779.x"
  ),
  `Seaman and White 2013` = paste(
    "Seaman SR, White IR (2013). Review of inverse probability weighting for dealing with missing",
    "data. Statistical Methods in Medical Research 22, 278-295. doi:10.1177/0962280210395740"
  ),
  `Robins, Hernan and Brumback 2000` = paste(
    "Robins JM, Hernan MA, Brumback B (2000). Marginal structural models and causal inference in",
    "epidemiology. Epidemiology 11, 550-560. doi:10.1097/00001648-200009000-00011"
  ),
  `Semenova and Chernozhukov 2021` = paste(
    "Semenova V, Chernozhukov V (2021). Debiased machine learning of conditional average treatment",
    "effects and other causal functions. The Econometrics Journal 24, 264-289.",
    "doi:10.1093/ectj/utaa027"
  ),
  `Signorovitch and others 2010` = paste(
    "Signorovitch JE, Wu EQ, Yu AP, and others (2010). Comparative effectiveness without",
    "head-to-head trials: a method for matching-adjusted indirect comparisons applied to psoriasis",
    "treatment with adalimumab or etanercept. PharmacoEconomics 28, 935-945.",
    "doi:10.2165/11538370-000000000-00000"
  ),
  `Wilson 1927` = paste(
    "Wilson EB (1927). Probable inference, the law of succession, and statistical inference.",
    "Journal of the American Statistical Association 22, 209-212.",
    "doi:10.1080/01621459.1927.10502953"
  ),
  `Zou and Donner 2008` = paste(
    "Zou GY, Donner A (2008). Construction of confidence limits about effect measures: a general",
    "approach. Statistics in Medicine 27, 1693-1702. doi:10.1002/sim.3095"
  ),
  `Woodruff 1952` = paste(
    "Woodruff RS (1952). Confidence intervals for medians and other position measures. Journal of",
    "the American Statistical Association 47, 635-646. doi:10.1080/01621459.1952.10483443"
  )
)

references_of <- function(text) {
  is_cited <- vapply(names(known_references), grepl, NA, text, fixed = TRUE)
  sort(unname(known_references[is_cited]))
}
