export const en = {
  transfer: 'Transfer {amount}, with the reference {number}.',
  askForBankDetails: 'Ask {store} for its bank details.',
} as const;
