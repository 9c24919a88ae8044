const { TipJar, Take } = require('../artifacts/ts')

module.exports.default = async (deployer) => {
  const { contractInstance } = await deployer.deployContract(TipJar, {
    initialFields: { supply: 100n, given: 0n },
    issueTokenAmount: 100n,
  })
  const initialFields = { jar: contractInstance.contractId, amount: 3n }
  await deployer.runScript(Take, { initialFields, attoAlphAmount: 10n ** 15n })
  const { fields } = await TipJar.at(contractInstance.address).fetchState()
  if (fields.given !== 3n) throw new Error(`The jar gave ${fields.given}, not 3`)
}
