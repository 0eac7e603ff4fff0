export default () => Reflect.get(globalThis, 'stopTestPostgres')();
